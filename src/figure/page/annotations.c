#include "figure/page/annotations.h"

#include <glib/gi18n.h>

#define TAG_INSET 5.0
#define TAG_PADDING 4.0
#define TAG_OPACITY 0.88
#define TAG_DIGITS 3
#define MAX_TAG_VALUES 3

static void
add_held(SxText *text, const char *name, double value)
{
    sx_text_add_phrase(text, text->runs->len == 0 ? _("field at %s = ") : ", %s = ", name);
    sx_text_add_number(text, value, TAG_DIGITS);
}

static void
add_total(SxText *text, const SxModel *model, const SxTotal *total)
{
    for (guint i = 0, terms = 0; i < model->n_variables; i++) {
        double coefficient = total->coefficients[i];

        if (coefficient == 0)
            continue;
        if (terms++ == 0) {
            sx_text_add_phrase(text, text->runs->len == 0 ? _("field at %s") : ", %s",
                               model->variables[i].name);
            continue;
        }
        sx_text_add(text, SX_TEXT_PLAIN, coefficient < 0 ? " − " : " + ");
        if (terms > MAX_TAG_VALUES + 1) {
            sx_text_add(text, SX_TEXT_PLAIN, "…");
            break;
        }
        if (fabs(coefficient) != 1)
            sx_text_add_number(text, fabs(coefficient), TAG_DIGITS);
        sx_text_add_name(text, model->variables[i].name);
    }
    sx_text_add(text, SX_TEXT_PLAIN, " = ");
    sx_text_add_number(text, total->value, TAG_DIGITS);
}

static SxText *
tag_new(const SxSlice *slice, const SxModel *model)
{
    SxText *text = sx_text_new(SX_LABEL_SIZE);

    if (model->n_states > 0)
        sx_text_add_phrase(text, _("field while %s"), model->states[0]);
    if (!slice)
        return text;
    if (!isnan(slice->time))
        add_held(text, "t", model->start_time + slice->time);
    for (guint i = 0; i < MIN(slice->n_held, MAX_TAG_VALUES); i++)
        add_held(text, model->variables[slice->held[i].variable].name, slice->held[i].value);

    guint n_totals = slice->totals ? sx_totals_count(slice->totals) : 0;
    for (guint k = 0; k < n_totals && slice->n_held + k < MAX_TAG_VALUES; k++)
        add_total(text, model, sx_totals_get(slice->totals, k));
    if (slice->n_held + n_totals > MAX_TAG_VALUES)
        sx_text_add(text, SX_TEXT_PLAIN, ", …");
    if (slice->constant_past) {
        sx_text_add(text, SX_TEXT_PLAIN, text->runs->len > 0 ? ", " : "");
        sx_text_add(text, SX_TEXT_PLAIN, _("nullclines for a constant past"));
    }
    return text;
}

void
sx_slice_draw_tag(const SxSlice *slice, const SxModel *model, SxRect area, SxCanvas *canvas,
                  const SxTheme *theme)
{
    g_autoptr(SxText) text = tag_new(slice, model);

    if (text->runs->len == 0)
        return;
    sx_text_fit(text, area.width - 2 * (TAG_INSET + TAG_PADDING));

    double width = sx_text_width(text) + 2 * TAG_PADDING;
    SxRect tag = {area.x + area.width - TAG_INSET - width, area.y + TAG_INSET, width,
                  text->size + TAG_PADDING};

    sx_canvas_rectangle(canvas, tag);
    sx_canvas_fill(canvas, sx_color_fade(theme->paper, TAG_OPACITY));
    sx_canvas_text(canvas, text, (SxAnchor){{tag.x + TAG_PADDING, tag.y + 0.95 * text->size}},
                   theme->faint_ink);
}
