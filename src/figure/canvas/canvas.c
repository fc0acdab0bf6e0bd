#include "figure/canvas/canvas-private.h"

#include <math.h>

#define HAIRLINE_WIDTH 0.8

/* How far the controls of a Bézier curve reach, for a quarter of a unit circle. */
#define QUARTER_CIRCLE_REACH 0.5523

gpointer
sx_canvas_alloc(const SxCanvasBackend *backend, gsize size)
{
    SxCanvas *self = g_malloc0(size);

    self->backend = backend;
    self->path = g_array_new(FALSE, FALSE, sizeof(cairo_path_data_t));
    self->opacity = 1;
    return self;
}

SxCanvas *
sx_canvas_new_blank(void)
{
    static const SxCanvasBackend backend = {NULL};

    return sx_canvas_alloc(&backend, sizeof(SxCanvas));
}

void
sx_canvas_free(SxCanvas *self)
{
    if (self->backend->finish)
        self->backend->finish(self);
    g_array_unref(self->path);
    g_free(self);
}

void
sx_canvas_begin_layer(SxCanvas *self, const char *id, const char *title, double opacity)
{
    self->opacity = opacity;
    if (!self->backend->begin_layer)
        return;

    g_autofree char *own_id = self->panel ? g_strdup_printf("%c-%s", self->panel, id) : NULL;
    g_autofree char *own_title =
        self->panel ? g_strdup_printf("(%c) %s", self->panel, title) : NULL;
    self->backend->begin_layer(self, own_id ? own_id : id, own_title ? own_title : title);
}

void
sx_canvas_set_panel(SxCanvas *self, char letter)
{
    self->panel = letter;
}

SxStroke
sx_stroke_restyle(SxStroke line, const SxStyleRule *rule, const SxTheme *theme)
{
    if (rule->has_color)
        line.color = sx_color_fade(sx_theme_adopt(theme, rule->rgb), line.color.alpha);
    if (rule->width > 0)
        line.width *= rule->width;
    if (rule->dash == SX_DASH_SOLID)
        line.dash = 0;
    if (rule->dash == SX_DASH_DASHED || rule->dash == SX_DASH_DOTTED) {
        line.dash = rule->dash == SX_DASH_DASHED ? 4 + 2 * line.width : fmax(1, line.width);
        line.gap = 1.5 + line.width;
    }
    return line;
}

void
sx_canvas_restyle(SxCanvas *self, SxStyleRule rule, const SxTheme *theme)
{
    self->rule = rule;
    self->theme = theme;
}

static SxStroke
restyled(const SxCanvas *self, SxStroke line)
{
    SxColor opaque = {line.color.red, line.color.green, line.color.blue, 1};

    if (self->theme && !sx_color_equal(opaque, self->theme->paper))
        line = sx_stroke_restyle(line, &self->rule, self->theme);
    line.color = sx_color_fade(line.color, self->opacity);
    return line;
}

void
sx_canvas_end_layer(SxCanvas *self)
{
    self->opacity = 1;
    self->theme = NULL;
    if (self->backend->end_layer)
        self->backend->end_layer(self);
}

static void
append(SxCanvas *self, cairo_path_data_type_t type, const SxPoint *points, int count)
{
    cairo_path_data_t data[4] = {{.header = {type, count + 1}}};

    for (int i = 0; i < count; i++)
        data[i + 1] = (cairo_path_data_t){.point = {points[i].x, points[i].y}};
    g_array_append_vals(self->path, data, count + 1);
}

void
sx_canvas_move_to(SxCanvas *self, SxPoint point)
{
    append(self, CAIRO_PATH_MOVE_TO, &point, 1);
}

void
sx_canvas_line_to(SxCanvas *self, SxPoint point)
{
    append(self, CAIRO_PATH_LINE_TO, &point, 1);
}

void
sx_canvas_curve_to(SxCanvas *self, SxPoint first_control, SxPoint second_control, SxPoint end)
{
    append(self, CAIRO_PATH_CURVE_TO, (SxPoint[]){first_control, second_control, end}, 3);
}

void
sx_canvas_close(SxCanvas *self)
{
    append(self, CAIRO_PATH_CLOSE_PATH, NULL, 0);
}

void
sx_canvas_line(SxCanvas *self, SxPoint from, SxPoint to)
{
    sx_canvas_move_to(self, from);
    sx_canvas_line_to(self, to);
}

void
sx_canvas_polyline(SxCanvas *self, const SxPoint *points, guint count)
{
    if (count == 0)
        return;

    guint start = self->path->len;
    cairo_path_data_t *data =
        &g_array_index(g_array_set_size(self->path, start + 2 * count), cairo_path_data_t, start);

    for (guint i = 0; i < count; i++) {
        *data++ = (cairo_path_data_t){.header = {i ? CAIRO_PATH_LINE_TO : CAIRO_PATH_MOVE_TO, 2}};
        *data++ = (cairo_path_data_t){.point = {points[i].x, points[i].y}};
    }
}

void
sx_canvas_polygon(SxCanvas *self, const SxPoint *points, guint count)
{
    if (count < 3)
        return;
    sx_canvas_polyline(self, points, count);
    sx_canvas_close(self);
}

void
sx_canvas_rectangle(SxCanvas *self, SxRect rect)
{
    double right = rect.x + rect.width;
    double bottom = rect.y + rect.height;
    SxPoint corners[] = {{rect.x, rect.y}, {right, rect.y}, {right, bottom}, {rect.x, bottom}};

    sx_canvas_polygon(self, corners, G_N_ELEMENTS(corners));
}

void
sx_canvas_disc(SxCanvas *self, SxPoint centre, double radius, guint quarters)
{
    const double k = QUARTER_CIRCLE_REACH;
    SxPoint from = {0, -radius};

    sx_canvas_move_to(self, (SxPoint){centre.x, centre.y - radius});
    for (guint i = 0; i < quarters; i++) {
        SxPoint to = {from.y, -from.x};

        sx_canvas_curve_to(self,
                           (SxPoint){centre.x + from.x + k * to.x, centre.y + from.y + k * to.y},
                           (SxPoint){centre.x + to.x + k * from.x, centre.y + to.y + k * from.y},
                           (SxPoint){centre.x + to.x, centre.y + to.y});
        from = to;
    }
    sx_canvas_close(self);
}

cairo_path_t
sx_canvas_as_path(const GArray *elements)
{
    return (cairo_path_t){CAIRO_STATUS_SUCCESS, (cairo_path_data_t *)elements->data,
                          (int)elements->len};
}

void
sx_canvas_stroke(SxCanvas *self, SxStroke line)
{
    cairo_path_t path = sx_canvas_as_path(self->path);

    line = restyled(self, line);
    if (self->backend->stroke && path.num_data > 0 && line.width > 0 && line.color.alpha > 0)
        self->backend->stroke(self, &path, line);
    g_array_set_size(self->path, 0);
}

static void
fill(SxCanvas *self, SxColor color, gboolean marks)
{
    cairo_path_t path = sx_canvas_as_path(self->path);

    if (self->backend->fill && path.num_data > 0)
        self->backend->fill(self, &path, restyled(self, (SxStroke){color}).color, marks);
    g_array_set_size(self->path, 0);
}

void
sx_canvas_fill(SxCanvas *self, SxColor color)
{
    fill(self, color, FALSE);
}

void
sx_canvas_fill_marks(SxCanvas *self, SxColor color)
{
    fill(self, color, TRUE);
}

/* The point that lies at @offset from @anchor, as its text is read. */
static SxPoint
beside(SxAnchor anchor, SxPoint offset)
{
    return anchor.vertical ? (SxPoint){anchor.at.x + offset.y, anchor.at.y - offset.x}
                           : (SxPoint){anchor.at.x + offset.x, anchor.at.y + offset.y};
}

void
sx_canvas_text(SxCanvas *self, SxText *text, SxAnchor anchor, SxColor color)
{
    if (!self->backend->text || text->runs->len == 0)
        return;

    double width = 0;
    g_autoptr(GArray) pieces = sx_text_split(text, &width);

    if (!pieces) {
        self->backend->text(self, text, anchor, sx_color_fade(color, self->opacity));
        return;
    }
    anchor.at = beside(anchor, (SxPoint){-anchor.align * width, 0});
    for (guint i = 0; i < pieces->len; i++) {
        const SxTextPiece *piece = &g_array_index(pieces, SxTextPiece, i);
        SxPoint left = {piece->at.x + (sx_text_width(piece->text) - piece->bar) / 2,
                        -SX_TEXT_BAR_RISE * text->size};

        sx_canvas_text(self, piece->text, (SxAnchor){beside(anchor, piece->at), 0, anchor.vertical},
                       color);
        if (piece->bar == 0)
            continue;
        sx_canvas_line(self, beside(anchor, left),
                       beside(anchor, (SxPoint){left.x + piece->bar, left.y}));
        sx_canvas_stroke(self, (SxStroke){color, SX_TEXT_BAR_WEIGHT * text->size});
    }
}

void
sx_canvas_image(SxCanvas *self, cairo_surface_t *image, SxRect rect)
{
    if (self->backend->image)
        self->backend->image(self, image, rect);
}

double
sx_canvas_pixel(const SxCanvas *self)
{
    return self->pixel;
}

double
sx_canvas_hairline(const SxCanvas *self)
{
    if (self->pixel == 0)
        return HAIRLINE_WIDTH;
    return fmax(1, round(HAIRLINE_WIDTH / self->pixel)) * self->pixel;
}

double
sx_canvas_snap(const SxCanvas *self, double coordinate)
{
    double half = sx_canvas_hairline(self) / 2;

    if (self->pixel == 0)
        return coordinate;
    /* The nudge settles ties, so that a tick on the frame's corner meets it. */
    return floor((coordinate - half) / self->pixel + 0.501) * self->pixel + half;
}
