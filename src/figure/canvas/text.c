#include "figure/canvas/text.h"

#include "figure/math/notation.h"

#include <glib/gi18n.h>
#include <math.h>
#include <pango/pangocairo.h>

/* More than any line can show; it bounds the work of shaping. */
#define MAX_RUN_CHARACTERS 400
#define MAX_RUNS 400
#define SMALLEST_FIT_SCALE 0.85

#define FRACTION (SX_TEXT_NUMERATOR | SX_TEXT_DENOMINATOR)

/* As shares of the size. */
#define FRACTION_SCALE 0.8
#define FRACTION_HEIGHT 1.9
#define FRACTION_MARGIN 0.1
#define NUMERATOR_RISE 0.53
#define DENOMINATOR_DROP 0.42

#define FAMILIES_KEY "sx-families"

#define CONTROL_PICTURES 0x2400
#define REPLACEMENT_CHARACTER 0xfffd

static void
run_clear(gpointer run)
{
    g_free(((SxTextRun *)run)->string);
}

void
sx_text_choose_font(const char *font)
{
    g_autofree char *families = font ? g_strconcat(font, ",", SX_TEXT_FAMILIES, NULL) : NULL;

    g_object_set_data(G_OBJECT(pango_cairo_font_map_get_default()), FAMILIES_KEY,
                      (gpointer)g_intern_string(families));
}

SxText *
sx_text_new(double size)
{
    SxText *self = g_new0(SxText, 1);
    const char *chosen =
        g_object_get_data(G_OBJECT(pango_cairo_font_map_get_default()), FAMILIES_KEY);

    self->size = size;
    self->families = chosen ? chosen : g_intern_static_string(SX_TEXT_FAMILIES);
    self->runs = g_array_new(FALSE, FALSE, sizeof(SxTextRun));
    g_array_set_clear_func(self->runs, run_clear);
    return self;
}

SxText *
sx_text_new_plain(double size, const char *string)
{
    SxText *self = sx_text_new(size);

    sx_text_add(self, SX_TEXT_PLAIN, string);
    return self;
}

SxText *
sx_text_copy(const SxText *self)
{
    SxText *copy = sx_text_new(self->size);

    copy->families = self->families;
    for (guint i = 0; i < self->runs->len; i++) {
        const SxTextRun *run = &g_array_index(self->runs, SxTextRun, i);
        sx_text_add(copy, run->style, run->string);
    }
    return copy;
}

void
sx_text_free(SxText *self)
{
    g_clear_object(&self->layout);
    g_array_unref(self->runs);
    g_free(self);
}

gboolean
sx_text_equal(const SxText *a, const SxText *b)
{
    if (!a || !b)
        return a == b;

    gboolean equal =
        a->size == b->size && a->families == b->families && a->runs->len == b->runs->len;
    for (guint i = 0; equal && i < a->runs->len; i++) {
        const SxTextRun *p = &g_array_index(a->runs, SxTextRun, i),
                        *q = &g_array_index(b->runs, SxTextRun, i);

        equal = p->style == q->style && g_str_equal(p->string, q->string);
    }
    return equal;
}

static gunichar
printable(gunichar c)
{
    if (c == '\t' || c == '\n' || c == '\r' || c == 0x2028 || c == 0x2029)
        return ' ';
    if (c < ' ')
        return CONTROL_PICTURES + c;
    if (g_unichar_iscntrl(c) || (c & 0xfffe) == 0xfffe)
        return REPLACEMENT_CHARACTER;
    return c;
}

void
sx_text_add(SxText *self, SxTextStyle style, const char *string)
{
    if (!*string || self->runs->len >= MAX_RUNS)
        return;

    g_autofree char *valid = g_utf8_make_valid(string, -1);
    GString *clean = g_string_new(NULL);
    const char *c = valid;

    for (guint n = 0; *c && n < MAX_RUN_CHARACTERS; n++, c = g_utf8_next_char(c))
        g_string_append_unichar(clean, printable(g_utf8_get_char(c)));

    SxTextRun run = {g_string_free(clean, FALSE), style};
    g_array_append_val(self->runs, run);
    g_clear_object(&self->layout);
}

static void
add_name_run(const char *text, gboolean italic, gboolean subscript, gpointer self)
{
    sx_text_add(self, (subscript ? SX_TEXT_SUBSCRIPT : 0) | (italic ? SX_TEXT_ITALIC : 0), text);
}

void
sx_text_add_name(SxText *self, const char *name)
{
    sx_notation_name_runs(name, add_name_run, self);
}

void
sx_text_add_numeral(SxText *self, const char *numeral)
{
    g_autoptr(GString) base = g_string_new(NULL);
    g_autoptr(GString) exponent = g_string_new(NULL);

    for (const char *c = numeral; *c; c = g_utf8_next_char(c)) {
        gunichar lowered = sx_notation_lower_superscript(g_utf8_get_char(c));
        g_string_append_unichar(lowered ? exponent : base, lowered ? lowered : g_utf8_get_char(c));
    }
    sx_text_add(self, SX_TEXT_PLAIN, base->str);
    sx_text_add(self, SX_TEXT_SUPERSCRIPT, exponent->str);
}

void
sx_text_add_number(SxText *self, double value, int digits)
{
    g_autofree char *numeral = sx_notation_number(value, digits);

    sx_text_add_numeral(self, numeral);
}

void
sx_text_add_share(SxText *self, double share)
{
    g_autofree char *percent = sx_notation_number(100 * share, share > 0.995 && share < 1 ? 4 : 2);
    g_autofree char *phrase = g_strdup_printf(_(": %s%%"), percent);

    sx_text_add_numeral(self, phrase);
}

void
sx_text_add_phrase(SxText *self, const char *phrase, const char *name)
{
    g_auto(GStrv) parts = g_strsplit(phrase, "%s", 2);

    sx_text_add(self, SX_TEXT_PLAIN, parts[0]);
    if (parts[1]) {
        sx_text_add_name(self, name);
        sx_text_add(self, SX_TEXT_PLAIN, parts[1]);
    }
}

void
sx_text_set_size(SxText *self, double size)
{
    if (size != self->size)
        g_clear_object(&self->layout);
    self->size = size;
}

/* Keeps the first @count characters. */
static void
truncate_runs(SxText *self, glong count)
{
    guint kept = 0;

    for (; kept < self->runs->len && count > 0; kept++) {
        char *string = g_array_index(self->runs, SxTextRun, kept).string;
        glong length = g_utf8_strlen(string, -1);

        if (length > count)
            *g_utf8_offset_to_pointer(string, count) = '\0';
        count -= length;
    }
    g_array_set_size(self->runs, kept);
}

void
sx_text_fit(SxText *self, double max_width)
{
    if (sx_text_width(self) <= max_width)
        return;
    sx_text_set_size(self, self->size * SMALLEST_FIT_SCALE);

    glong count = pango_layout_get_character_count(sx_text_get_layout(self));
    while (count > 0 && sx_text_width(self) > max_width) {
        count = MIN(count - 1, (glong)((double)count * max_width / sx_text_width(self)));
        truncate_runs(self, count);
        sx_text_add(self, SX_TEXT_PLAIN, "…");
    }
}

double
sx_text_run_rise(const SxTextRun *self)
{
    if (self->style & SX_TEXT_SUPERSCRIPT)
        return 0.38;
    return self->style & SX_TEXT_SUBSCRIPT ? -0.18 : 0;
}

/* Unhinted, so that text measures the same on the screen, on paper and at any zoom. */
static PangoContext *
context_new(void)
{
    PangoContext *context = pango_font_map_create_context(pango_cairo_font_map_get_default());
    cairo_font_options_t *options = cairo_font_options_create();

    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    pango_cairo_context_set_font_options(context, options);
    cairo_font_options_destroy(options);
    pango_context_set_round_glyph_positions(context, FALSE);
    return context;
}

static void
add_attribute(PangoAttrList *list, PangoAttribute *attribute, gsize start, gsize end)
{
    attribute->start_index = (guint)start;
    attribute->end_index = (guint)end;
    pango_attr_list_insert(list, attribute);
}

static void
append_run(const SxTextRun *run, double size, GString *string, PangoAttrList *list)
{
    gsize start = string->len;
    gsize end = g_string_append(string, run->string)->len;
    int rise = pango_units_from_double(size * sx_text_run_rise(run));

    if (run->style & SX_TEXT_ITALIC)
        add_attribute(list, pango_attr_style_new(PANGO_STYLE_ITALIC), start, end);
    if (run->style & SX_TEXT_BOLD)
        add_attribute(list, pango_attr_weight_new(PANGO_WEIGHT_BOLD), start, end);
    if (rise != 0) {
        add_attribute(list, pango_attr_rise_new(rise), start, end);
        add_attribute(list, pango_attr_scale_new(SX_TEXT_SCRIPT_SCALE), start, end);
    }
}

PangoLayout *
sx_text_get_layout(SxText *self)
{
    if (self->layout)
        return self->layout;

    PangoContext *context = context_new();
    g_autoptr(PangoAttrList) attributes = pango_attr_list_new();
    g_autoptr(PangoFontDescription) font = pango_font_description_new();
    g_autoptr(GString) string = g_string_new(NULL);

    for (guint i = 0; i < self->runs->len; i++)
        append_run(&g_array_index(self->runs, SxTextRun, i), self->size, string, attributes);
    pango_font_description_set_family_static(font, self->families);
    pango_font_description_set_absolute_size(font, self->size * PANGO_SCALE);

    self->layout = pango_layout_new(context);
    g_object_unref(context);
    pango_layout_set_font_description(self->layout, font);
    pango_layout_set_auto_dir(self->layout, FALSE);
    pango_layout_set_text(self->layout, string->str, -1);
    pango_layout_set_attributes(self->layout, attributes);
    return self->layout;
}

static double
measure_line(SxText *self)
{
    int width;

    pango_layout_get_size(sx_text_get_layout(self), &width, NULL);
    return pango_units_to_double(width);
}

static gboolean
has_fraction(const SxText *self)
{
    for (guint i = 0; i < self->runs->len; i++) {
        if (g_array_index(self->runs, SxTextRun, i).style & FRACTION)
            return TRUE;
    }
    return FALSE;
}

/* The runs from *@next on that are that @part of a fraction, or are outside one if it is 0. */
static SxText *
take_runs(const SxText *self, guint part, guint *next)
{
    SxText *piece = sx_text_new(part ? FRACTION_SCALE * self->size : self->size);

    piece->families = self->families;
    for (; *next < self->runs->len; ++*next) {
        const SxTextRun *run = &g_array_index(self->runs, SxTextRun, *next);

        if ((run->style & FRACTION) != part)
            break;
        sx_text_add(piece, run->style & ~FRACTION, run->string);
    }
    return piece;
}

static void
piece_clear(gpointer piece)
{
    sx_text_free(((SxTextPiece *)piece)->text);
}

GArray *
sx_text_split(const SxText *self, double *width)
{
    if (!has_fraction(self))
        return NULL;

    GArray *pieces = g_array_new(FALSE, FALSE, sizeof(SxTextPiece));
    double x = 0, margin = FRACTION_MARGIN * self->size;

    g_array_set_clear_func(pieces, piece_clear);
    for (guint next = 0; next < self->runs->len;) {
        SxText *before = take_runs(self, 0, &next);
        SxText *above = take_runs(self, SX_TEXT_NUMERATOR, &next);
        SxText *below = take_runs(self, SX_TEXT_DENOMINATOR, &next);
        double bar = fmax(measure_line(above), measure_line(below));
        double left = x + measure_line(before), room = bar > 0 ? bar + 2 * margin : 0;
        SxTextPiece three[] = {
            {before, {x, 0}},
            {above, {left + (room - measure_line(above)) / 2, -NUMERATOR_RISE * self->size}, bar},
            {below, {left + (room - measure_line(below)) / 2, DENOMINATOR_DROP * self->size}},
        };

        g_array_append_vals(pieces, three, G_N_ELEMENTS(three));
        x = left + room;
    }
    if (width)
        *width = x;
    return pieces;
}

double
sx_text_width(SxText *self)
{
    double width = 0;
    g_autoptr(GArray) pieces = sx_text_split(self, &width);

    return pieces ? width : measure_line(self);
}

double
sx_text_height(const SxText *self)
{
    return has_fraction(self) ? FRACTION_HEIGHT * self->size : self->size;
}

SxInk
sx_text_ink(SxText *self)
{
    PangoLayoutLine *line = pango_layout_get_line_readonly(sx_text_get_layout(self), 0);
    PangoRectangle ink;

    pango_layout_line_get_extents(line, &ink, NULL);
    return (SxInk){pango_units_to_double(ink.x), pango_units_to_double(ink.x + ink.width),
                   pango_units_to_double(-ink.y), pango_units_to_double(ink.y + ink.height)};
}
