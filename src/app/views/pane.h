/* The base class of the plots under the phase plane: a bar with a menu and a readout, above a
 * plot. */
#pragma once

#include "app/views/choice-menu.h"
#include "app/views/plot-widget.h"

#include <adwaita.h>

#define SX_TYPE_PANE (sx_pane_get_type())
G_DECLARE_DERIVABLE_TYPE(SxPane, sx_pane, SX, PANE, AdwBin)

struct _SxPaneClass {
    AdwBinClass parent_class;

    /* Points are on the axes of @raster, which is what the pane shows. Press and drag may be NULL.
     */
    void (*hover)(SxPane *self, const SxRaster *raster, SxPoint point);
    void (*leave)(SxPane *self); /* the pointer is elsewhere */
    void (*press)(SxPane *self, const SxRaster *raster, SxPoint point);
    void (*drag)(SxPane *self, const SxRaster *raster, SxPoint point);
    gboolean (*step)(SxPane *self, const SxRaster *raster, SxPoint pixels); /* an arrow key */

    /* The user has zoomed or panned to @axes. */
    void (*show)(SxPane *self, const SxRaster *raster, const SxPlane *axes);
    void (*show_all)(SxPane *self); /* NULL if the axes are not for the user to move */

    double (*get_progress)(SxPane *self); /* from 0 to 1 */
};

/* For a subclass's constructor. @fill is NULL for no menu. Each new raster is followed by a call of
 * hover() or leave(). */
void sx_pane_set_up(SxPane *self, SxSession *session, SxPlot plot, const char *title,
                    SxChoiceFill fill);

SxSession *sx_pane_get_session(SxPane *self);
SxPlotWidget *sx_pane_get_plot(SxPane *self);

/* Calls hover() or leave() again. */
void sx_pane_refresh(SxPane *self);

/* NULL for none. */
void sx_pane_set_readout(SxPane *self, const char *markup);

/* Shows a bar until get_progress gives 1. Work that is soon done shows none. */
void sx_pane_watch_progress(SxPane *self);

/* Puts a button at the end of the bar. */
void sx_pane_add_tool(SxPane *self, GtkWidget *tool);
