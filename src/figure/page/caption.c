#include "figure/page/caption.h"

#include "base/number.h"

#include <math.h>

#define TITLE_SIZE 17.0
#define VALUE_SIZE 13.5
#define LEADING 1.3
#define MAX_VALUE_LINES 4

/* All that was typed, without the noise of the last binary places. */
#define VALUE_DIGITS 12
#define MAX_DENOMINATOR 1000

struct SxCaption {
    GPtrArray *lines; /* SxText */
    gboolean titled;
};

/* A number whose decimals do not end may have been typed as a fraction. */
static void
add_exactly(SxText *line, double value)
{
    gboolean ends = sx_number_round(value, fabs(value) * pow(10, -VALUE_DIGITS)) == value;

    for (int below = 3; !ends && below <= MAX_DENOMINATOR; below++) {
        double above = round(value * below);

        if (above / below == value && fabs(above) <= MAX_DENOMINATOR) {
            sx_text_add_number(line, above, VALUE_DIGITS);
            sx_text_add(line, SX_TEXT_PLAIN, "/");
            sx_text_add_number(line, below, VALUE_DIGITS);
            return;
        }
    }
    sx_text_add_number(line, value, VALUE_DIGITS);
}

static void
add_value(SxText *line, const GArray *values, guint index)
{
    const SxParameter *parameter = &g_array_index(values, SxParameter, index);

    if (line->runs->len > 0)
        sx_text_add(line, SX_TEXT_PLAIN, "  ");
    sx_text_add_name(line, parameter->name);
    sx_text_add(line, SX_TEXT_PLAIN, " = ");
    add_exactly(line, parameter->value);
    if (index + 1 < values->len)
        sx_text_add(line, SX_TEXT_PLAIN, ",");
}

/* Returns SxParameter. */
static GArray *
list_values(const SxModel *model, SxSwept swept)
{
    GArray *values = g_array_new(FALSE, FALSE, sizeof(SxParameter));

    for (guint i = 0; i < model->n_parameters; i++) {
        gboolean varies = FALSE;

        for (guint k = 0; k < swept.count; k++)
            varies |= swept.parameters[k] == i;
        if (!varies)
            g_array_append_val(values, model->parameters[i]);
    }
    return values;
}

/* Fills lines of about equal length. The last takes what is left, and is cut if need be. */
static void
add_value_lines(SxCaption *self, const GArray *values, double width)
{
    g_autofree double *widths = g_new(double, values->len);
    double remaining = 0;
    guint count = 0;

    for (; count < values->len && remaining < (MAX_VALUE_LINES + 1) * width; count++) {
        g_autoptr(SxText) alone = sx_text_new(VALUE_SIZE);

        add_value(alone, values, count);
        widths[count] = sx_text_width(alone) + VALUE_SIZE / 2;
        remaining += widths[count];
    }

    for (guint next = 0, n_lines = 1; next < count; n_lines++) {
        SxText *line = sx_text_new(VALUE_SIZE);
        double share = remaining / ceil(remaining / width);
        double used = 0;

        do {
            add_value(line, values, next);
            used += widths[next++];
        } while (next < count &&
                 (n_lines == MAX_VALUE_LINES || (used < share && used + widths[next] <= width)));
        remaining -= used;
        sx_text_fit(line, width);
        g_ptr_array_add(self->lines, line);
    }
}

SxCaption *
sx_caption_new(const SxDocument *document, SxSwept swept, double width)
{
    g_autoptr(GArray) values = list_values(&document->model, swept);
    SxCaption *self = g_new(SxCaption, 1);

    self->lines = g_ptr_array_new_with_free_func((GDestroyNotify)sx_text_free);
    self->titled = document->title && *document->title;
    if (self->titled) {
        SxText *title = sx_text_new(TITLE_SIZE);

        sx_text_add(title, SX_TEXT_BOLD, document->title);
        sx_text_fit(title, width);
        g_ptr_array_add(self->lines, title);
    }
    add_value_lines(self, values, width);
    return self;
}

void
sx_caption_free(SxCaption *self)
{
    g_ptr_array_unref(self->lines);
    g_free(self);
}

double
sx_caption_width(const SxCaption *self)
{
    double widest = 0;

    for (guint i = 0; i < self->lines->len; i++)
        widest = fmax(widest, sx_text_width(self->lines->pdata[i]));
    return widest;
}

double
sx_caption_height(const SxCaption *self)
{
    return LEADING * (self->lines->len * VALUE_SIZE + (self->titled ? TITLE_SIZE - VALUE_SIZE : 0));
}

void
sx_caption_draw(const SxCaption *self, SxCanvas *canvas, SxPoint top_centre, const SxTheme *theme)
{
    double top = top_centre.y;

    for (guint i = 0; i < self->lines->len; i++) {
        gboolean is_title = i == 0 && self->titled;
        double size = is_title ? TITLE_SIZE : VALUE_SIZE;

        sx_canvas_text(canvas, self->lines->pdata[i],
                       (SxAnchor){{top_centre.x, top + 0.9 * size}, 0.5},
                       is_title ? theme->ink : sx_color_fade(theme->ink, 0.9));
        top += LEADING * size;
    }
}

void
sx_text_add_method(SxText *text, SxMethod method)
{
    static const char *const phrases[SX_N_SCHEMES] = {[SX_SCHEME_EULER] = "Euler, %s = ",
                                                      [SX_SCHEME_RK4] = "RK4, %s = ",
                                                      [SX_SCHEME_MILSTEIN] = "Milstein, %s = "};

    g_return_if_fail(method.scheme != SX_SCHEME_ADAPTIVE);
    sx_text_add_phrase(text, phrases[method.scheme], "h");
    sx_text_add_number(text, method.step, VALUE_DIGITS);
}
