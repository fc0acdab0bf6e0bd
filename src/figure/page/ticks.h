/* Round numbers along an axis, with labels that do not collide. */
#pragma once

#include "lang/document.h"

typedef struct {
    double at;   /* in plotted units */
    char *label; /* NULL for a minor tick */
} SxTick;

/* Where labels would be too long, a tick stands for offset + label × 10^exponent. */
typedef struct {
    GArray *marks; /* SxTick, rising */
    gint64 exponent;
    char *offset; /* a number from notation.h, or NULL */
} SxTicks;

typedef struct {
    double length;          /* of the axis */
    double spacing;         /* that labels should have */
    double gap;             /* along the axis a label needs this much, */
    double character_width; /* and this for each character */
    guint max_characters;   /* at least 6 */
} SxTickRoom;

/* A range that is empty or not finite gets no ticks. */
SxTicks *sx_ticks_new(SxRange range, gboolean log, SxTickRoom room);
void sx_ticks_free(SxTicks *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxTicks, sx_ticks_free)
