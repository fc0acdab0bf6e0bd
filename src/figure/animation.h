/* Films of a plot: an animated GIF, or numbered frames. */
#pragma once

#include "figure/export.h"

#define SX_ANIMATION_DEFAULT_FRAMES 100
#define SX_ANIMATION_DEFAULT_RATE 20
#define SX_ANIMATION_MAX_FRAMES 9999
#define SX_ANIMATION_MAX_RATE 50
#define SX_ANIMATION_MAX_SIDE 4096

typedef enum {
    SX_MOTION_SWEEP,  /* a parameter runs through a range */
    SX_MOTION_ORBITS, /* a dot runs along each orbit, and a cloud moves */
    SX_MOTION_TURN,   /* the 3-D view turns once round */
} SxMotion;

typedef struct {
    SxExport figure; /* of a frame: a portrait, a time series or graphs */
    SxMotion motion;
    guint parameter;
    double from; /* on a logarithmic slider the steps between these have equal ratios */
    double to;
    guint n_frames; /* at least 2 */
    double rate;    /* frames a second */

    /* A sweep then has even steps along the branch of cycles within its range, and shows the cycle
     * of each. So a canard explosion takes many frames. */
    gboolean along_branch;
} SxAnimation;

/* Whether the plot can move so. If not, G_IO_ERROR_NOT_SUPPORTED says why. */
gboolean sx_motion_suits(SxMotion motion, SxPlot plot, const SxDocument *document, GError **error);

gboolean sx_animation_names_gif(const char *name);

/* Writes @file whole or not at all if it ends in .gif. Otherwise its ending gives the frames'
 * format, and their numbers go before that: film-0001.png. Fails as sx_export_render() does. */
gboolean sx_animation_write(const SxAnimation *self, SxSystem *system, GFile *file,
                            const SxMonitor *monitor, GError **error);
