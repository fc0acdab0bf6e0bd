/* A document's notes, and where they came to stand, so that the window can let them be dragged. */
#pragma once

#include "figure/page/labels.h"

/* A frame, with its two coordinates as a note would give them. */
typedef struct {
    SxFrame frame;
    int coordinates[2];
    gboolean log[2];
} SxNoteAxes;

typedef struct {
    guint index;   /* in the document */
    SxRect box;    /* round its text, on the canvas */
    SxPoint point; /* that it is about, likewise */
    SxNoteAxes axes;
} SxPlacedNote;

typedef struct SxNoteMap {
    GArray *axes;  /* SxNoteAxes: wherever a note could stand */
    GArray *notes; /* SxPlacedNote */
} SxNoteMap;

SxNoteMap *sx_note_map_new(void);
void sx_note_map_free(SxNoteMap *self);

/* For a @plane in @area, whose first @n_parameters axes are parameters. */
SxNoteAxes sx_note_axes_of_plane(const SxPlane *plane, SxRect area, guint n_parameters);

/* Gives @note the coordinates of these axes, and the values at a point of the canvas, in short
 * decimals. */
void sx_note_axes_locate(const SxNoteAxes *self, SxPoint placed, SxNote *note);

/* Draws the notes that have these axes, and lists them in @map unless that is NULL. */
void sx_notes_draw(const SxDocument *document, const SxNoteAxes *axes, SxLabels *labels,
                   SxNoteMap *map, SxCanvas *canvas, const SxTheme *theme);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxNoteMap, sx_note_map_free)
