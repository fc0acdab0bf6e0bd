#include "app/views/particle-layer.h"

#include "app/signals.h"
#include "portrait/parts/particles.h"

#include <math.h>

#define COUNT 500
#define LINE_WIDTH 1.6
#define OPACITY 0.5
#define LONGEST_STEP 0.1 /* seconds; after a pause they do not leap */

struct _SxParticleLayer {
    GtkWidget parent_instance;

    SxPlotWidget *plot;
    SxParticles *particles;
    guint tick;
    gint64 last_frame_time;
};

G_DEFINE_FINAL_TYPE(SxParticleLayer, sx_particle_layer, GTK_TYPE_WIDGET)

static gboolean
on_tick(GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
    SxParticleLayer *self = SX_PARTICLE_LAYER(widget);
    gint64 now = gdk_frame_clock_get_frame_time(clock);

    sx_particles_advance(
        self->particles,
        fmin((double)(now - self->last_frame_time) / G_USEC_PER_SEC, LONGEST_STEP));
    self->last_frame_time = now;
    gtk_widget_queue_draw(widget);
    return G_SOURCE_CONTINUE;
}

static gboolean
are_wanted(const SxRaster *raster)
{
    if (!raster || raster->plot != SX_PLOT_PHASE)
        return FALSE;

    SxSystem *system = raster->portrait->system;
    if (!sx_document_get_layers(sx_document_of(system)).has[SX_LAYER_PARTICLES])
        return FALSE;

    g_autoptr(SxProjection) projection = sx_projection_new(system, &raster->axes);
    return sx_projection_has_field(projection);
}

static void
follow_plot(SxParticleLayer *self)
{
    GtkWidget *widget = GTK_WIDGET(self);
    const SxRaster *raster = sx_plot_widget_get_raster(self->plot);
    gboolean wanted = are_wanted(raster);

    gtk_widget_set_visible(widget, wanted);
    if (wanted)
        sx_particles_set_flow(self->particles, raster->portrait->system, &raster->axes);
    if (wanted && !self->tick) {
        self->tick = gtk_widget_add_tick_callback(widget, on_tick, NULL, NULL);
    } else if (!wanted && self->tick) {
        gtk_widget_remove_tick_callback(widget, self->tick);
        self->tick = 0;
    }
}

static void
draw_particle(cairo_t *cr, const SxRaster *raster, const SxParticle *particle, SxColor color)
{
    for (guint i = 0; i < SX_TRAIL_LENGTH; i++) {
        SxPoint place = sx_raster_place(raster, particle->trail[i]);
        cairo_line_to(cr, place.x, place.y);
    }
    cairo_set_source_rgba(cr, color.red, color.green, color.blue, OPACITY * particle->opacity);
    cairo_stroke(cr);
}

static void
sx_particle_layer_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    SxParticleLayer *self = SX_PARTICLE_LAYER(widget);
    const SxRaster *raster = sx_plot_widget_get_raster(self->plot);
    SxColor ink = sx_plot_widget_get_theme()->ink;
    SxRect area = raster->area;
    guint count;
    const SxParticle *particles = sx_particles_get(self->particles, &count);
    cairo_t *cr = gtk_snapshot_append_cairo(
        snapshot,
        &GRAPHENE_RECT_INIT((float)area.x, (float)area.y, (float)area.width, (float)area.height));

    cairo_set_line_width(cr, LINE_WIDTH * raster->zoom);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    for (guint i = 0; i < count; i++) {
        if (particles[i].opacity > 0)
            draw_particle(cr, raster, &particles[i], ink);
    }
    cairo_destroy(cr);
}

static void
sx_particle_layer_finalize(GObject *object)
{
    SxParticleLayer *self = SX_PARTICLE_LAYER(object);

    sx_particles_free(self->particles);
    g_object_unref(self->plot);
    G_OBJECT_CLASS(sx_particle_layer_parent_class)->finalize(object);
}

static void
sx_particle_layer_class_init(SxParticleLayerClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = sx_particle_layer_finalize;
    GTK_WIDGET_CLASS(klass)->snapshot = sx_particle_layer_snapshot;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(klass), GTK_ACCESSIBLE_ROLE_PRESENTATION);
}

static void
sx_particle_layer_init(SxParticleLayer *self)
{
    self->particles = sx_particles_new(COUNT);
    gtk_widget_set_can_target(GTK_WIDGET(self), FALSE);
}

GtkWidget *
sx_particle_layer_new(SxPlotWidget *plot)
{
    SxParticleLayer *self = g_object_new(SX_TYPE_PARTICLE_LAYER, NULL);

    self->plot = g_object_ref(plot);
    sx_signal_connect(plot, "drawn", follow_plot, self);
    follow_plot(self);
    return GTK_WIDGET(self);
}
