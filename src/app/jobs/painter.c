#include "app/jobs/painter.h"

#include "app/jobs/background.h"
#include "figure/page/stationery.h"

typedef struct {
    SxFigure figure;
    SxPlane view;
    double zoom;
    int scale;
    SxSubject subject; /* keeps what the figure points to */
} Order;

struct SxPainter {
    SxPainterDeliver deliver;
    gpointer data;
    gboolean urgent;
    GThread *thread;
    GSource *delivery;
    Order *newest; /* the main thread's own copy */

    GMutex lock; /* guards all that follows */
    GCond news;
    Order *waiting;
    gboolean painting; /* something that is still wanted */
    gint64 began;
    GTimeSpan last_took;
    SxRaster *finished;
    gboolean closing;
};

static Order *
order_new(const SxFigure *figure, double zoom, int scale)
{
    Order *order = g_new(Order, 1);

    *order = (Order){*figure, figure->view ? *figure->view : figure->portrait->plane, zoom, scale};
    if (figure->view)
        order->figure.view = &order->view;
    sx_portrait_ref(figure->portrait);
    order->subject = sx_subject_copy(sx_subject_of_figure(figure));
    return order;
}

static void
order_free(Order *order)
{
    sx_portrait_unref(order->figure.portrait);
    sx_subject_clear(&order->subject);
    g_free(order);
}

static gboolean
same_item(SxItem a, SxItem b)
{
    return a.kind == b.kind && a.index == b.index;
}

static gboolean
same_order(const Order *a, const Order *b)
{
    const SxFigure *p = &a->figure;
    const SxFigure *q = &b->figure;

    return p->plot == q->plot && p->portrait == q->portrait &&
           sx_subject_equal(a->subject, b->subject) && p->cloud_moves == q->cloud_moves &&
           a->zoom == b->zoom && p->theme == q->theme && p->width == q->width &&
           p->height == q->height && a->scale == b->scale && same_item(p->selected, q->selected) &&
           same_item(p->hovered, q->hovered) && sx_plane_same_ranges(&a->view, &b->view);
}

/* NULL when the painter closes. */
static Order *
wait_for_order(SxPainter *self)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);

    while (!self->closing && !self->waiting)
        g_cond_wait(&self->news, &self->lock);
    self->painting = self->waiting != NULL;
    self->began = g_get_monotonic_time();
    return g_steal_pointer(&self->waiting);
}

static void
hand_over(SxPainter *self, SxRaster *raster)
{
    G_GNUC_UNUSED g_autoptr(SxRaster) dropped = raster;
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);

    self->last_took = g_get_monotonic_time() - self->began;
    if (!self->painting)
        return;
    dropped = self->finished;
    self->finished = raster;
    self->painting = FALSE;
    g_source_set_ready_time(self->delivery, 0);
    g_cond_broadcast(&self->news);
}

static gpointer
paint(gpointer data)
{
    SxPainter *self = data;
    g_autoptr(SxStationery) stationery = sx_stationery_new();

    sx_background_give_way(self->urgent ? 0 : 1);
    for (Order *order = wait_for_order(self); order; order = wait_for_order(self)) {
        order->figure.stationery = stationery;
        order->figure.urgent = self->urgent;
        hand_over(self, sx_raster_new(&order->figure, order->zoom, order->scale));
        order_free(order);
    }
    return NULL;
}

static gboolean
deliver_finished(gpointer data)
{
    SxPainter *self = data;

    g_mutex_lock(&self->lock);
    SxRaster *raster = g_steal_pointer(&self->finished);
    g_mutex_unlock(&self->lock);
    if (raster)
        self->deliver(raster, self->data);
    return G_SOURCE_CONTINUE;
}

SxPainter *
sx_painter_new(gboolean urgent, SxPainterDeliver deliver, gpointer data)
{
    SxPainter *self = g_new0(SxPainter, 1);

    self->deliver = deliver;
    self->data = data;
    self->urgent = urgent;
    self->delivery = sx_background_bell_new(deliver_finished, self);
    g_mutex_init(&self->lock);
    g_cond_init(&self->news);
    self->thread = g_thread_new(urgent ? "painter" : "side-painter", paint, self);
    return self;
}

void
sx_painter_free(SxPainter *self)
{
    sx_painter_forget(self);
    g_mutex_lock(&self->lock);
    self->closing = TRUE;
    g_cond_broadcast(&self->news);
    g_mutex_unlock(&self->lock);
    g_thread_join(self->thread);

    sx_background_bell_free(self->delivery);
    g_cond_clear(&self->news);
    g_mutex_clear(&self->lock);
    g_free(self);
}

void
sx_painter_request(SxPainter *self, const SxFigure *figure, double zoom, int scale)
{
    Order *order = order_new(figure, zoom, scale);
    gboolean repeats = self->newest && same_order(order, self->newest);

    g_clear_pointer(&self->newest, order_free);
    self->newest = order;
    if (repeats)
        return;

    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
    g_clear_pointer(&self->waiting, order_free);
    self->waiting = order_new(figure, zoom, scale);
    g_cond_broadcast(&self->news);
}

/* When it will have a raster, to judge by the last. */
static gint64
foresee(const SxPainter *self)
{
    return (self->painting ? self->began : g_get_monotonic_time()) + self->last_took;
}

void
sx_painter_await(SxPainter *self, gint64 deadline)
{
    g_mutex_lock(&self->lock);
    while ((self->waiting || self->painting) && foresee(self) < deadline &&
           g_cond_wait_until(&self->news, &self->lock, deadline))
        continue;
    g_mutex_unlock(&self->lock);
    deliver_finished(self);
}

void
sx_painter_forget(SxPainter *self)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);

    g_clear_pointer(&self->newest, order_free);
    g_clear_pointer(&self->waiting, order_free);
    g_clear_pointer(&self->finished, sx_raster_free);
    self->painting = FALSE;
}

gboolean
sx_painter_is_busy(SxPainter *self)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);

    return self->waiting || self->painting || self->finished;
}
