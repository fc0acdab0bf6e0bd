#include "app/views/profile-pane.h"

#include <glib/gi18n.h>

struct _SxProfilePane {
    SxPane parent_instance;
};

G_DEFINE_FINAL_TYPE(SxProfilePane, sx_profile_pane, SX_TYPE_PANE)

static void
sx_profile_pane_hover(SxPane *pane, const SxRaster *raster, SxPoint point)
{
    sx_pane_set_readout(pane, _("Point at the time series to choose the time"));
}

static void
sx_profile_pane_leave(SxPane *pane)
{
    sx_pane_set_readout(pane, NULL);
}

static gboolean
sx_profile_pane_step(SxPane *pane, const SxRaster *raster, SxPoint pixels)
{
    return FALSE;
}

/* Its axes always hold the whole profile. */
static void
sx_profile_pane_show(SxPane *pane, const SxRaster *raster, const SxPlane *axes)
{
}

static void
sx_profile_pane_class_init(SxProfilePaneClass *klass)
{
    SxPaneClass *pane_class = SX_PANE_CLASS(klass);

    pane_class->hover = sx_profile_pane_hover;
    pane_class->leave = sx_profile_pane_leave;
    pane_class->step = sx_profile_pane_step;
    pane_class->show = sx_profile_pane_show;
}

static void
sx_profile_pane_init(SxProfilePane *self)
{
}

GtkWidget *
sx_profile_pane_new(SxSession *session)
{
    SxPane *self = g_object_new(SX_TYPE_PROFILE_PANE, NULL);

    sx_pane_set_up(self, session, SX_PLOT_PROFILE, _("Profile"), NULL);
    return GTK_WIDGET(self);
}
