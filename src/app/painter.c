#include "app/painter.h"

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
    GThreadPool *thread;
    Order *newest;
    gboolean waiting;      /* whether the newest order has yet to start */
    GCancellable *running; /* NULL while the thread has nothing that is wanted */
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
same_range(SxRange a, SxRange b)
{
    return a.lo == b.lo && a.hi == b.hi;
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
           same_item(p->hovered, q->hovered) && same_range(a->view.x.range, b->view.x.range) &&
           same_range(a->view.y.range, b->view.y.range);
}

static void
paint(gpointer data, gpointer unused)
{
    g_autoptr(GTask) task = data;
    const Order *order = g_task_get_task_data(task);

    g_task_return_pointer(task, sx_raster_new(&order->figure, order->zoom, order->scale),
                          (GDestroyNotify)sx_raster_free);
}

static void start_next(SxPainter *self);

static void
on_painted(GObject *source, GAsyncResult *result, gpointer data)
{
    SxPainter *self = data;
    SxRaster *raster = g_task_propagate_pointer(G_TASK(result), NULL);

    /* It was cancelled, and the painter may be gone. */
    if (!raster)
        return;
    g_clear_object(&self->running);
    start_next(self);
    self->deliver(raster, self->data);
}

static void
start_next(SxPainter *self)
{
    if (self->running || !self->waiting)
        return;
    self->waiting = FALSE;
    self->running = g_cancellable_new();

    GTask *task = g_task_new(NULL, self->running, on_painted, self);
    g_task_set_task_data(task,
                         order_new(&self->newest->figure, self->newest->zoom, self->newest->scale),
                         (GDestroyNotify)order_free);
    g_thread_pool_push(self->thread, task, NULL);
}

SxPainter *
sx_painter_new(SxPainterDeliver deliver, gpointer data)
{
    SxPainter *self = g_new0(SxPainter, 1);

    self->deliver = deliver;
    self->data = data;
    self->thread = g_thread_pool_new(paint, NULL, 1, TRUE, NULL);
    return self;
}

void
sx_painter_free(SxPainter *self)
{
    sx_painter_forget(self);
    g_thread_pool_free(self->thread, FALSE, TRUE);
    g_free(self);
}

void
sx_painter_request(SxPainter *self, const SxFigure *figure, double zoom, int scale)
{
    Order *order = order_new(figure, zoom, scale);

    if (!self->newest || !same_order(order, self->newest))
        self->waiting = TRUE;
    g_clear_pointer(&self->newest, order_free);
    self->newest = order;
    start_next(self);
}

void
sx_painter_forget(SxPainter *self)
{
    g_cancellable_cancel(self->running);
    g_clear_object(&self->running);
    g_clear_pointer(&self->newest, order_free);
    self->waiting = FALSE;
}

gboolean
sx_painter_is_busy(const SxPainter *self)
{
    return self->running != NULL;
}
