#include "figure/canvas/gif.h"

#include <gif_lib.h>
#include <math.h>

#define N_COLORS 256
#define SHORTEST_DELAY 2 /* in hundredths of a second; players slow shorter ones down */

/* These versions have the function, but not in their header. */
#if GIFLIB_MAJOR >= 6
int GifQuantizeBuffer(unsigned width, unsigned height, int *n_colors, const GifByteType *red,
                      const GifByteType *green, const GifByteType *blue, GifByteType *indices,
                      GifColorType *palette);
#endif

struct SxGif {
    GifFileType *file;
    GByteArray *output;
    int width;
    int height;
    int delay;
    gboolean failed;
};

static int
append(GifFileType *file, const GifByteType *data, int length)
{
    g_byte_array_append(file->UserData, data, length);
    return length;
}

SxGif *
sx_gif_new(int width, int height, double rate)
{
    static const GifByteType forever[] = {1, 0, 0};
    SxGif *self = g_new(SxGif, 1);

    *self = (SxGif){NULL, g_byte_array_new(), width, height,
                    MAX(SHORTEST_DELAY, (int)lround(100 / rate))};
    self->file = EGifOpen(self->output, append, NULL);
    if (self->file)
        EGifSetGifVersion(self->file, true);
    self->failed = !self->file || !EGifPutScreenDesc(self->file, width, height, 8, 0, NULL) ||
                   !EGifPutExtensionLeader(self->file, APPLICATION_EXT_FUNC_CODE) ||
                   !EGifPutExtensionBlock(self->file, 11, "NETSCAPE2.0") ||
                   !EGifPutExtensionBlock(self->file, sizeof forever, forever) ||
                   !EGifPutExtensionTrailer(self->file);
    return self;
}

void
sx_gif_free(SxGif *self)
{
    if (self->file)
        EGifCloseFile(self->file, NULL);
    g_clear_pointer(&self->output, g_byte_array_unref);
    g_free(self);
}

/* giflib's median cut sees five bits a channel, which would make the paper grey. So each colour
 * becomes the mean of the pixels that have it. */
static void
refine_palette(GifColorType *palette, const GifByteType *planes, const GifByteType *indices,
               gsize count)
{
    guint64 sums[N_COLORS][4] = {{0}};

    for (gsize i = 0; i < count; i++) {
        for (gsize channel = 0; channel < 3; channel++)
            sums[indices[i]][channel] += planes[channel * count + i];
        sums[indices[i]][3]++;
    }
    for (int color = 0; color < N_COLORS; color++) {
        const guint64 *sum = sums[color];
        guint64 n = MAX(sum[3], 1);

        palette[color] =
            (GifColorType){(guint8)((sum[0] + n / 2) / n), (guint8)((sum[1] + n / 2) / n),
                           (guint8)((sum[2] + n / 2) / n)};
    }
}

void
sx_gif_add_frame(SxGif *self, cairo_surface_t *frame)
{
    gsize count = (gsize)self->width * self->height;
    g_autofree GifByteType *planes = g_malloc_n(count, 4);
    GifByteType *indices = planes + 3 * count;
    GifColorType palette[N_COLORS];
    GifByteType control[4];
    int n_colors = N_COLORS;

    cairo_surface_flush(frame);

    const guint32 *pixels = (const guint32 *)cairo_image_surface_get_data(frame);
    self->failed |= !pixels;
    if (self->failed)
        return;
    for (gsize i = 0; i < count; i++) {
        for (gsize channel = 0; channel < 3; channel++)
            planes[channel * count + i] = (guint8)(pixels[i] >> (16 - 8 * channel));
    }
    self->failed = !GifQuantizeBuffer(self->width, self->height, &n_colors, planes, planes + count,
                                      planes + 2 * count, indices, palette);
    if (self->failed)
        return;
    refine_palette(palette, planes, indices, count);

    ColorMapObject map = {N_COLORS, 8, false, palette};
    GraphicsControlBlock timing = {DISPOSE_DO_NOT, false, self->delay, NO_TRANSPARENT_COLOR};
    int length = (int)EGifGCBToExtension(&timing, control);

    self->failed = !EGifPutExtension(self->file, GRAPHICS_EXT_FUNC_CODE, length, control) ||
                   !EGifPutImageDesc(self->file, 0, 0, self->width, self->height, false, &map) ||
                   !EGifPutLine(self->file, indices, (int)count);
}

GBytes *
sx_gif_finish(SxGif *self)
{
    if (self->failed || !EGifCloseFile(g_steal_pointer(&self->file), NULL))
        return NULL;
    return g_byte_array_free_to_bytes(g_steal_pointer(&self->output));
}
