/* One line of text with italics, scripts and fractions. It holds no markup, so whatever a
 * user typed stays text. It belongs to the thread that made it. */
#pragma once

#include "portrait/plane/plane.h"

#include <pango/pango.h>

/* The first that is installed is used. All have the metrics of Times, or nearly. */
#define SX_TEXT_FAMILIES "STIXGeneral,STIX Two Text,Times New Roman,Liberation Serif,serif"

/* The size of scripts, and the height of digits, as shares of the size. */
#define SX_TEXT_SCRIPT_SCALE 0.72
#define SX_TEXT_DIGIT_HEIGHT 0.68

typedef enum {
    SX_TEXT_PLAIN = 0,
    SX_TEXT_ITALIC = 1 << 0,
    SX_TEXT_BOLD = 1 << 1,
    SX_TEXT_SUBSCRIPT = 1 << 2,
    SX_TEXT_SUPERSCRIPT = 1 << 3,
    SX_TEXT_NUMERATOR = 1 << 4, /* a fraction is one or more runs of this, and then of the next */
    SX_TEXT_DENOMINATOR = 1 << 5,
} SxTextStyle;

typedef struct {
    char *string; /* valid in XML once escaped */
    SxTextStyle style;
} SxTextRun;

typedef struct {
    double size;
    const char *families; /* interned */
    GArray *runs;         /* SxTextRun */
    PangoLayout *layout;  /* made when first needed */
} SxText;

/* Where the ink lies, from the start of the baseline. */
typedef struct {
    double left;
    double right;
    double ascent;
    double descent;
} SxInk;

/* A stretch of a text that stands on one baseline. */
typedef struct {
    SxText *text;
    SxPoint at; /* from the start of the whole text's baseline, right and down */
    double bar; /* under a numerator, the length of the fraction's bar; else 0 */
} SxTextPiece;

/* How far the bar of a fraction stands above the baseline, and its weight, as shares of the size.
 */
#define SX_TEXT_BAR_RISE 0.27
#define SX_TEXT_BAR_WEIGHT 0.05

/* Until the next call, the texts that this thread makes prefer @font. NULL is for the usual ones.
 * The choice is kept with the thread's Pango font map. */
void sx_text_choose_font(const char *font);

SxText *sx_text_new(double size);
SxText *sx_text_new_plain(double size, const char *string);
SxText *sx_text_copy(const SxText *self);
void sx_text_free(SxText *self);

/* Either may be NULL. */
gboolean sx_text_equal(const SxText *a, const SxText *b);

/* Control characters become their pictures, and line breaks spaces. */
void sx_text_add(SxText *self, SxTextStyle style, const char *string);
void sx_text_add_name(SxText *self, const char *name);

/* A number from notation.h, whose exponent becomes a real superscript. */
void sx_text_add_numeral(SxText *self, const char *numeral);

/* With at most @digits digits. */
void sx_text_add_number(SxText *self, double value, int digits);

/* As ": 45%", to follow a name. */
void sx_text_add_share(SxText *self, double share);

/* A translated phrase, with @name in the place of its %s. */
void sx_text_add_phrase(SxText *self, const char *phrase, const char *name);

void sx_text_set_size(SxText *self, double size);

/* Shrinks the text a little and then, if that is not enough, cuts it off with an ellipsis. */
void sx_text_fit(SxText *self, double max_width);

double sx_text_width(SxText *self);

/* The room that its line needs. */
double sx_text_height(const SxText *self);

/* Returns SxTextPiece, or NULL if there is no fraction. @width may be NULL. */
GArray *sx_text_split(const SxText *self, double *width);

/* These two set the parts of a fraction in a row. */
SxInk sx_text_ink(SxText *self);
PangoLayout *sx_text_get_layout(SxText *self);

/* How far a run stands above the baseline, as a share of the text's size. */
double sx_text_run_rise(const SxTextRun *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxText, sx_text_free)
