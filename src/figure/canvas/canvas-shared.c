/* A raster's canvas that notes the drawing down, for the cores to carry out in bands of rows. */
#include "base/parallel.h"
#include "figure/canvas/canvas-backend.h"
#include "figure/canvas/pixels.h"

/* The drawing is uneven, so those who are done early take another band. */
#define BANDS_A_THREAD 2
#define LEAST_BAND_ROWS 64

/* Less work is not worth a thread. It is counted in elements of paths. */
#define LEAST_SHARED_WORK 2000
#define PIXELS_AN_ELEMENT 200

typedef enum {
    NOTE_STROKE,
    NOTE_FILL,
    NOTE_MARKS,
    NOTE_IMAGE,
} NoteKind;

typedef struct {
    NoteKind kind;
    GArray *path;
    SxStroke line; /* a fill has only its colour, and an image only its opacity */
    cairo_surface_t *image;
    SxRect rect;
} Note;

typedef struct {
    SxCanvas canvas;
    SxCanvas *whole;
    SxPixels pixels;
    guint threads;
    guint n_bands;
    GArray *notes;
    gsize work;
} SharedCanvas;

static void
note_clear(gpointer data)
{
    Note *note = data;

    g_clear_pointer(&note->path, g_array_unref);
    g_clear_pointer(&note->image, cairo_surface_destroy);
}

static void
carry_out(const GArray *notes, SxCanvas *canvas)
{
    for (guint i = 0; i < notes->len; i++) {
        const Note *note = &g_array_index(notes, Note, i);

        if (note->kind == NOTE_IMAGE) {
            canvas->opacity = note->line.color.alpha;
            canvas->backend->image(canvas, note->image, note->rect);
            continue;
        }

        cairo_path_t path = sx_canvas_as_path(note->path);
        if (note->kind == NOTE_STROKE)
            canvas->backend->stroke(canvas, &path, note->line);
        else
            canvas->backend->fill(canvas, &path, note->line.color, note->kind == NOTE_MARKS);
    }
}

/* A surface belongs to one thread, so each band has its own over the same pixels. */
static void
draw_band(guint band, gpointer data)
{
    const SharedCanvas *self = data;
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
    carry_out(self->notes, canvas);
    sx_canvas_free(canvas);
    cairo_destroy(cr);
    cairo_surface_destroy(surface);
}

static void
catch_up(SharedCanvas *self)
{
    if (self->work < LEAST_SHARED_WORK) {
        carry_out(self->notes, self->whole);
    } else {
        sx_pixels_begin(&self->pixels);
        sx_parallel_run(self->n_bands, self->threads, draw_band, self);
        sx_pixels_end(&self->pixels);
    }
    g_array_set_size(self->notes, 0);
    self->work = 0;
}

/* Takes the canvas's path instead of copying it. */
static void
note_path(SxCanvas *canvas, NoteKind kind, SxStroke line)
{
    SharedCanvas *self = (SharedCanvas *)canvas;
    Note note = {kind, canvas->path, line};

    canvas->path = g_array_new(FALSE, FALSE, sizeof(cairo_path_data_t));
    self->work += note.path->len;
    g_array_append_val(self->notes, note);
}

static void
stroke(SxCanvas *canvas, const cairo_path_t *path, SxStroke line)
{
    note_path(canvas, NOTE_STROKE, line);
}

static void
fill(SxCanvas *canvas, const cairo_path_t *path, SxColor color, gboolean marks)
{
    note_path(canvas, marks ? NOTE_MARKS : NOTE_FILL, (SxStroke){color});
}

/* Pango's layouts stay with the thread that made them. */
static void
show_text(SxCanvas *canvas, SxText *text, SxAnchor anchor, SxColor color)
{
    SharedCanvas *self = (SharedCanvas *)canvas;

    catch_up(self);
    self->whole->backend->text(self->whole, text, anchor, color);
}

static void
show_image(SxCanvas *canvas, cairo_surface_t *image, SxRect rect)
{
    SharedCanvas *self = (SharedCanvas *)canvas;
    Note note = {NOTE_IMAGE, .line.color.alpha = canvas->opacity,
                 .image = cairo_surface_reference(image), .rect = rect};

    self->work += (gsize)self->pixels.size[0] * self->pixels.size[1] / PIXELS_AN_ELEMENT;
    g_array_append_val(self->notes, note);
}

static void
finish(SxCanvas *canvas)
{
    SharedCanvas *self = (SharedCanvas *)canvas;

    catch_up(self);
    g_array_unref(self->notes);
    sx_canvas_free(self->whole);
}

SxCanvas *
sx_canvas_new_shared(cairo_t *cr, guint threads)
{
    static const SxCanvasBackend backend = {stroke, fill, show_text, show_image, finish};
    SxPixels pixels;

    threads = sx_parallel_threads(threads);
    if (threads < 2 || !sx_pixels_init(&pixels, cr) ||
        pixels.bottom - pixels.top < 2 * LEAST_BAND_ROWS)
        return sx_canvas_new_cairo(cr);

    SharedCanvas *self = sx_canvas_alloc(&backend, sizeof *self);
    self->whole = sx_canvas_new_cairo(cr);
    self->canvas.pixel = self->whole->pixel;
    self->pixels = pixels;
    self->threads = threads;
    self->n_bands =
        MIN(BANDS_A_THREAD * threads, (guint)(pixels.bottom - pixels.top) / LEAST_BAND_ROWS);
    self->notes = g_array_new(FALSE, FALSE, sizeof(Note));
    g_array_set_clear_func(self->notes, note_clear);
    return &self->canvas;
}
