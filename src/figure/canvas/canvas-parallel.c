/* A raster canvas that records the drawing commands, and replays them on several threads in bands
 * of rows. */
#include "base/parallel.h"
#include "figure/canvas/canvas-private.h"
#include "figure/canvas/pixels.h"

/* The work differs between bands, so there are more bands than threads. */
#define BANDS_A_THREAD 2
#define MIN_BAND_ROWS 64

/* Less work than this is done on one thread. It is counted in elements of paths. */
#define MIN_SHARED_WORK 2000
#define PIXELS_AN_ELEMENT 200

typedef enum {
    COMMAND_STROKE,
    COMMAND_FILL,
    COMMAND_MARKS,
    COMMAND_IMAGE,
} CommandKind;

typedef struct {
    CommandKind kind;
    GArray *path;
    SxStroke line; /* a fill has only its colour, and an image only its opacity */
    cairo_surface_t *image;
    SxRect rect;
} Command;

typedef struct {
    SxCanvas canvas;
    SxCanvas *whole;
    SxPixels pixels;
    guint threads;
    guint n_bands;
    GArray *commands;
    gsize work;
} ParallelCanvas;

static void
command_clear(gpointer data)
{
    Command *command = data;

    g_clear_pointer(&command->path, g_array_unref);
    g_clear_pointer(&command->image, cairo_surface_destroy);
}

static void
replay(const GArray *commands, SxCanvas *canvas)
{
    for (guint i = 0; i < commands->len; i++) {
        const Command *command = &g_array_index(commands, Command, i);

        if (command->kind == COMMAND_IMAGE) {
            canvas->opacity = command->line.color.alpha;
            canvas->backend->image(canvas, command->image, command->rect);
            continue;
        }

        cairo_path_t path = sx_canvas_as_path(command->path);
        if (command->kind == COMMAND_STROKE)
            canvas->backend->stroke(canvas, &path, command->line);
        else
            canvas->backend->fill(canvas, &path, command->line.color,
                                  command->kind == COMMAND_MARKS);
    }
}

/* A surface belongs to one thread, so each band has its own over the same pixels. */
static void
draw_band(guint band, gpointer data)
{
    const ParallelCanvas *self = data;
    const SxPixels *pixels = &self->pixels;
    guint n_rows = pixels->bottom - pixels->top;
    guint top = n_rows * band / self->n_bands, bottom = n_rows * (band + 1) / self->n_bands;
    cairo_surface_t *surface = cairo_image_surface_create_for_data(
        cairo_image_surface_get_data(pixels->surface),
        cairo_image_surface_get_format(pixels->surface), pixels->size[0], pixels->size[1],
        cairo_image_surface_get_stride(pixels->surface));
    cairo_t *cr = cairo_create(surface);

    cairo_rectangle(cr, 0, pixels->top + top, pixels->size[0], bottom - top);
    cairo_clip(cr);
    cairo_translate(cr, pixels->origin.x, pixels->origin.y);
    cairo_scale(cr, pixels->scale, pixels->scale);

    SxCanvas *canvas = sx_canvas_new_cairo(cr);
    replay(self->commands, canvas);
    sx_canvas_free(canvas);
    cairo_destroy(cr);
    cairo_surface_destroy(surface);
}

static void
flush(ParallelCanvas *self)
{
    if (self->work < MIN_SHARED_WORK) {
        replay(self->commands, self->whole);
    } else {
        sx_pixels_begin(&self->pixels);
        sx_parallel_run(self->n_bands, self->threads, draw_band, self);
        sx_pixels_end(&self->pixels);
    }
    g_array_set_size(self->commands, 0);
    self->work = 0;
}

/* Takes the canvas's path instead of copying it. */
static void
record_path(SxCanvas *canvas, CommandKind kind, SxStroke line)
{
    ParallelCanvas *self = (ParallelCanvas *)canvas;
    Command command = {kind, canvas->path, line};

    canvas->path = g_array_new(FALSE, FALSE, sizeof(cairo_path_data_t));
    self->work += command.path->len;
    g_array_append_val(self->commands, command);
}

static void
stroke(SxCanvas *canvas, const cairo_path_t *path, SxStroke line)
{
    record_path(canvas, COMMAND_STROKE, line);
}

static void
fill(SxCanvas *canvas, const cairo_path_t *path, SxColor color, gboolean marks)
{
    record_path(canvas, marks ? COMMAND_MARKS : COMMAND_FILL, (SxStroke){color});
}

/* Pango's layouts stay with the thread that made them. */
static void
show_text(SxCanvas *canvas, SxText *text, SxAnchor anchor, SxColor color)
{
    ParallelCanvas *self = (ParallelCanvas *)canvas;

    flush(self);
    self->whole->backend->text(self->whole, text, anchor, color);
}

static void
show_image(SxCanvas *canvas, cairo_surface_t *image, SxRect rect)
{
    ParallelCanvas *self = (ParallelCanvas *)canvas;
    Command command = {COMMAND_IMAGE, .line.color.alpha = canvas->opacity,
                       .image = cairo_surface_reference(image), .rect = rect};

    self->work += (gsize)self->pixels.size[0] * self->pixels.size[1] / PIXELS_AN_ELEMENT;
    g_array_append_val(self->commands, command);
}

static void
finish(SxCanvas *canvas)
{
    ParallelCanvas *self = (ParallelCanvas *)canvas;

    flush(self);
    g_array_unref(self->commands);
    sx_canvas_free(self->whole);
}

SxCanvas *
sx_canvas_new_parallel(cairo_t *cr, guint threads)
{
    static const SxCanvasBackend backend = {stroke, fill, show_text, show_image, finish};
    SxPixels pixels;

    threads = sx_parallel_threads(threads);
    if (threads < 2 || !sx_pixels_init(&pixels, cr) ||
        pixels.bottom - pixels.top < 2 * MIN_BAND_ROWS)
        return sx_canvas_new_cairo(cr);

    ParallelCanvas *self = sx_canvas_alloc(&backend, sizeof *self);
    self->whole = sx_canvas_new_cairo(cr);
    self->canvas.pixel = self->whole->pixel;
    self->pixels = pixels;
    self->threads = threads;
    self->n_bands =
        MIN(BANDS_A_THREAD * threads, (guint)(pixels.bottom - pixels.top) / MIN_BAND_ROWS);
    self->commands = g_array_new(FALSE, FALSE, sizeof(Command));
    g_array_set_clear_func(self->commands, command_clear);
    return &self->canvas;
}
