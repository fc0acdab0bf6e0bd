/* A document's notes, and where they came to stand, so that the window can let them be dragged. */
#pragma once

#include "figure/page/labels.h"

/* The two or three axes of a plot, and where they lie on the canvas. */
typedef struct {
    SxFrame frame; /* that the notes stay in */
    guint count;
    int coordinates[3]; /* as a note would give them */
    gboolean log[3];
    SxRange ranges[3];  /* in plotted units */
    double time_origin; /* what the plot adds to a time */
    SxPoint centre;     /* where the middle of all ranges is drawn */
    SxPoint steps[3];   /* on the canvas, for the whole length of each axis */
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

/* For a box in parallel projection. */
SxNoteAxes sx_note_axes_of_box(const SxAxis axes[3], SxPoint centre, const SxPoint steps[3],
                               SxRect area);

/* Gives @note the coordinates of these axes, and the values at a point of the canvas, in short
 * decimals. In space it keeps its depth, and a new note stands as deep as the middle of the box. */
void sx_note_axes_locate(const SxNoteAxes *self, SxPoint placed, SxNote *note);

/* The same for a place that is given in shares of the axes, from −0.5 to 0.5. */
void sx_note_axes_assign(const SxNoteAxes *self, const double *shares, SxNote *note);

/* Draws the notes that have these axes, and lists them in @map unless that is NULL. */
void sx_notes_draw(const SxDocument *document, const SxNoteAxes *axes, SxLabels *labels,
                   SxNoteMap *map, SxCanvas *canvas, const SxTheme *theme);

/* The same as a layer of their own, for a plot with no other labels to keep clear of. */
void sx_notes_draw_layer(const SxDocument *document, const SxNoteAxes *axes, SxNoteMap *map,
                         SxCanvas *canvas, const SxTheme *theme);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxNoteMap, sx_note_map_free)
