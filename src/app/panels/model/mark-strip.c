#include "app/panels/model/mark-strip.h"

#include "app/compat/widgets.h"
#include "app/help/glossary.h"
#include "app/jobs/diagram-jobs.h"
#include "app/signals.h"
#include "app/ui.h"
#include "base/number.h"
#include "figure/math/notation.h"

#include <glib/gi18n.h>
#include <math.h>

#define CLUSTER_WIDTH 12 /* pixels within which marks share a label */
#define MAX_LABELS 2     /* of a cluster */
#define LABEL_GAP 5
#define TICK_HEIGHT 3
#define DIGITS 7
#define THRESHOLD_ROUNDING 1e-12
#define RESOLUTION 1e-8 /* of the slider: within this a value is at a mark */

typedef struct {
    double value;
    double resolution;
    const SxBifurcation *bifurcation; /* NULL where R₀ is 1 */
    gboolean rising;                  /* R₀ does */
} Mark;

struct _SxMarkStrip {
    GtkWidget parent_instance;

    SxSession *session;
    guint parameter;
    SxSlider *slider;
    SxDiagram *diagram; /* NULL if there is none yet */
    gboolean stale;
    GArray *thresholds; /* the portrait's, of all parameters; or NULL */
    GArray *marks;      /* Mark, from left to right; NULL until attached */
};

SX_DEFINE_TEMPLATE_WIDGET(SxMarkStrip, sx_mark_strip, GTK_TYPE_WIDGET)

/* The points from @first up to @end, which are too close to be told apart by the eye. */
typedef struct {
    guint first;
    guint end;
    double x;
} Cluster;

static guint
n_points(SxMarkStrip *self)
{
    return sx_count(self->marks);
}

static const Mark *
mark_at(SxMarkStrip *self, guint point)
{
    return &g_array_index(self->marks, Mark, point);
}

static double
value_of(SxMarkStrip *self, guint point)
{
    return mark_at(self, point)->value;
}

/* Whether @value lies above (1), at (0) or below (−1) the point. */
static int
side_of(SxMarkStrip *self, guint point, double value)
{
    double offset = value - value_of(self, point);

    return fabs(offset) <= mark_at(self, point)->resolution ? 0 : offset > 0 ? 1 : -1;
}

/* Steps from a zeroed cluster through those on the slider's shown stretch. */
static gboolean
next_cluster(SxMarkStrip *self, Cluster *cluster)
{
    SxRange shown = sx_slider_get_shown_scale(self->slider).range;
    guint point = cluster->end;

    while (point < n_points(self) && value_of(self, point) < shown.lo)
        point++;
    if (point == n_points(self) || value_of(self, point) > shown.hi)
        return FALSE;

    *cluster = (Cluster){point, point + 1, sx_slider_locate(self->slider, value_of(self, point))};
    while (cluster->end < n_points(self) && value_of(self, cluster->end) <= shown.hi &&
           sx_slider_locate(self->slider, value_of(self, cluster->end)) <
               cluster->x + CLUSTER_WIDTH)
        cluster->end++;
    return TRUE;
}

static gboolean
find_cluster(SxMarkStrip *self, double x, Cluster *nearest)
{
    double distance = CLUSTER_WIDTH;

    for (Cluster cluster = {0}; next_cluster(self, &cluster);) {
        if (fabs(cluster.x - x) < distance) {
            distance = fabs(cluster.x - x);
            *nearest = cluster;
        }
    }
    return distance < CLUSTER_WIDTH;
}

static const char *
label_of(const Mark *mark)
{
    return mark->bifurcation ? sx_bifurcation_type_label(mark->bifurcation->type) : "R₀";
}

static const char *
meaning_of(const Mark *mark)
{
    return mark->bifurcation ? sx_glossary_point(mark->bifurcation)
                             : sx_glossary_epidemic_threshold();
}

static char *
describe_point(SxMarkStrip *self, guint point)
{
    const SxModel *model = &sx_session_get_document(self->session)->model;
    const SxBifurcation *bifurcation = mark_at(self, point)->bifurcation;
    g_autofree char *subscript = NULL;
    g_autofree char *base =
        sx_notation_split_name(model->parameters[self->parameter].name, &subscript);
    g_autofree char *name = g_strconcat(base, subscript, NULL);
    g_autofree char *value = sx_notation_number(value_of(self, point), DIGITS);

    /* Translators: as in “Fold at r = 0.25” */
    return g_strdup_printf(_("%s at %s = %s"),
                           bifurcation ? sx_bifurcation_get_title(bifurcation) : "R₀ = 1", name,
                           value);
}

static double
present_value(SxMarkStrip *self)
{
    return sx_session_get_document(self->session)->model.parameters[self->parameter].value;
}

static void
choose(SxMarkStrip *self, guint point)
{
    g_autofree char *description = describe_point(self, point);
    const Mark *mark = mark_at(self, point);

    g_signal_emit_by_name(
        self, "chosen",
        mark->bifurcation ? sx_bifurcation_round_value(mark->bifurcation)
                          : sx_number_round(mark->value, THRESHOLD_ROUNDING * fabs(mark->value)));
    sx_session_show_message(self->session, description);
}

/* Further clicks go round the points of the cluster. */
static void
on_released(SxMarkStrip *self, int presses, double x, double y)
{
    Cluster cluster = {0};

    if (self->stale || !find_cluster(self, x, &cluster))
        return;

    guint target = cluster.first;
    for (guint point = cluster.first; point < cluster.end; point++) {
        if (side_of(self, point, present_value(self)) == 0)
            target = point + 1 < cluster.end ? point + 1 : cluster.first;
    }
    choose(self, target);
}

static void
on_motion(SxMarkStrip *self, double x, double y)
{
    gboolean on_mark = !self->stale && find_cluster(self, x, &(Cluster){0});

    gtk_widget_set_cursor_from_name(GTK_WIDGET(self), on_mark ? "pointer" : NULL);
}

static gboolean
sx_mark_strip_query_tooltip(GtkWidget *widget, int x, int y, gboolean by_keyboard,
                            GtkTooltip *tooltip)
{
    SxMarkStrip *self = SX_MARK_STRIP(widget);
    g_autoptr(GString) text = g_string_new(NULL);
    Cluster cluster = {0};

    if (self->stale || !find_cluster(self, x, &cluster))
        return FALSE;
    for (guint point = cluster.first; point < cluster.end; point++) {
        g_autofree char *line = describe_point(self, point);
        g_autofree char *heading =
            g_markup_printf_escaped("<b>%s</b>\u2002%s", label_of(mark_at(self, point)), line);
        const char *meaning = meaning_of(mark_at(self, point));

        g_string_append_printf(text, "%s%s", text->len > 0 ? "\n" : "", heading);

        /* A cascade of doublings needs its sentence only once. */
        if (point + 1 == cluster.end || meaning != meaning_of(mark_at(self, point + 1))) {
            g_autofree char *sentence = g_markup_escape_text(meaning, -1);
            g_string_append_printf(text, "\n%s%s", sentence, point + 1 < cluster.end ? "\n" : "");
        }
    }
    gtk_tooltip_set_markup(tooltip, text->str);
    return TRUE;
}

/* @free_from is where the previous label ends. A label that would overlap it moves right, or is
 * left out if it would no longer be under its tick. */
static void
snapshot_cluster(SxMarkStrip *self, GtkSnapshot *snapshot, Cluster cluster, const GdkRGBA *color,
                 double *free_from)
{
    const char *labels[MAX_LABELS + 1] = {NULL};
    guint n_labels = 0;
    int width;

    for (guint point = cluster.first; point < cluster.end; point++) {
        const char *label = label_of(mark_at(self, point));
        float x = (float)floor(sx_slider_locate(self->slider, value_of(self, point)));

        gtk_snapshot_append_color(snapshot, color,
                                  &GRAPHENE_RECT_INIT(x, -TICK_HEIGHT, 1, TICK_HEIGHT + 1));
        if (n_labels < MAX_LABELS && !g_strv_contains(labels, label))
            labels[n_labels++] = label;
    }

    /* Run together, a Hopf point and a canard would read as the HC of a homoclinic orbit. */
    g_autofree char *letters = g_strjoinv("·", (char **)labels);
    g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(GTK_WIDGET(self), letters);
    pango_layout_get_pixel_size(layout, &width, NULL);

    double left = fmax(floor(cluster.x + 1 - width / 2.0), *free_from);
    if (left > cluster.x + 1)
        return;
    *free_from = left + width + LABEL_GAP;
    gtk_snapshot_save(snapshot);
    gtk_snapshot_translate(snapshot, &GRAPHENE_POINT_INIT((float)left, 0));
    gtk_snapshot_append_layout(snapshot, layout, color);
    gtk_snapshot_restore(snapshot);
}

static void
sx_mark_strip_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    SxMarkStrip *self = SX_MARK_STRIP(widget);
    GdkRGBA color = sx_widget_get_color(widget);
    double free_from = -INFINITY;

    for (Cluster cluster = {0}; next_cluster(self, &cluster);)
        snapshot_cluster(self, snapshot, cluster, &color, &free_from);
}

static void
sx_mark_strip_finalize(GObject *object)
{
    SxMarkStrip *self = SX_MARK_STRIP(object);

    g_clear_pointer(&self->diagram, sx_diagram_unref);
    g_clear_pointer(&self->thresholds, g_array_unref);
    g_clear_pointer(&self->marks, g_array_unref);
    g_clear_object(&self->session);
    G_OBJECT_CLASS(sx_mark_strip_parent_class)->finalize(object);
}

static void
sx_mark_strip_class_init(SxMarkStripClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = sx_mark_strip_finalize;
    widget_class->snapshot = sx_mark_strip_snapshot;
    widget_class->query_tooltip = sx_mark_strip_query_tooltip;
    sx_signal_new(klass, "chosen", G_TYPE_DOUBLE);
    gtk_widget_class_set_css_name(widget_class, "sx-marks");
    gtk_widget_class_set_template_from_resource(widget_class, SX_PANELS_RESOURCE("mark-strip.ui"));
    gtk_widget_class_bind_template_callback(widget_class, on_released);
    gtk_widget_class_bind_template_callback(widget_class, on_motion);
}

static int
compare_marks(gconstpointer first, gconstpointer second)
{
    const Mark *a = first, *b = second;

    return fabs(a->value - b->value) <= a->resolution ? 0 : a->value > b->value ? 1 : -1;
}

static void
list_marks(SxMarkStrip *self)
{
    g_array_set_size(self->marks, 0);
    for (guint k = 0; k < sx_count(self->thresholds); k++) {
        SxEpidemicThreshold threshold = g_array_index(self->thresholds, SxEpidemicThreshold, k);
        Mark mark = {threshold.value, RESOLUTION * fabs(threshold.value), NULL, threshold.rising};

        if (threshold.parameter == self->parameter)
            g_array_append_val(self->marks, mark);
    }

    gboolean has_thresholds = self->marks->len > 0;
    for (guint k = 0; self->diagram && k < self->diagram->points->len; k++) {
        const SxBifurcation *point = sx_diagram_point(self->diagram, k);
        SxSweep sweep = self->diagram->sweep;
        Mark mark = {point->value,
                     RESOLUTION * (sweep.log ? point->value : sweep.range.hi - sweep.range.lo),
                     point};

        g_array_append_val(self->marks, mark);
    }
    if (has_thresholds)
        g_array_sort(self->marks, compare_marks);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void
take_thresholds(SxMarkStrip *self)
{
    const SxPortrait *portrait = sx_session_get_portrait(self->session);
    GArray *thresholds = portrait ? portrait->epidemic_thresholds : NULL;

    if (thresholds == self->thresholds)
        return;
    g_clear_pointer(&self->thresholds, g_array_unref);
    self->thresholds = thresholds ? g_array_ref(thresholds) : NULL;
    list_marks(self);
}

static void
take_diagram(SxMarkStrip *self)
{
    const SxDocument *document = sx_session_get_document(self->session);
    SxDiagram *diagram = NULL;

    if (document && self->parameter < document->model.n_parameters)
        diagram = sx_diagram_jobs_get_for_slider(sx_diagram_jobs_of_session(self->session),
                                                 self->parameter, &self->stale);
    sx_ui_set_class(self, "stale", self->stale);
    if (diagram == self->diagram)
        return;
    g_clear_pointer(&self->diagram, sx_diagram_unref);
    self->diagram = diagram ? sx_diagram_ref(diagram) : NULL;
    list_marks(self);
}

void
sx_mark_strip_attach(SxMarkStrip *self, SxSession *session, guint parameter, SxSlider *slider)
{
    self->session = g_object_ref(session);
    self->parameter = parameter;
    self->slider = slider;
    self->marks = g_array_new(FALSE, FALSE, sizeof(Mark));
    sx_signal_connect(session, "notify::portrait", take_thresholds, self);
    sx_signal_connect(sx_diagram_jobs_of_session(session), "changed", take_diagram, self);
    sx_signal_connect(slider, "rescaled", gtk_widget_queue_draw, self);
    take_diagram(self);
    take_thresholds(self);
}

void
sx_mark_strip_choose_next(SxMarkStrip *self, int direction)
{
    for (guint i = 0; !self->stale && i < n_points(self); i++) {
        guint point = direction > 0 ? i : n_points(self) - 1 - i;
        if (side_of(self, point, present_value(self)) * direction < 0) {
            choose(self, point);
            return;
        }
    }
}

static gboolean
matters(const Mark *mark)
{
    return !mark->bifurcation || mark->bifurcation->attracting;
}

/* Of several bifurcations the last one passed is announced, but one that changes an attractor takes
 * precedence. */
void
sx_mark_strip_announce(SxMarkStrip *self, double from, double to)
{
    int direction = to > from ? 1 : -1;
    const Mark *crossed = NULL;

    for (guint i = 0; !self->stale && i < n_points(self); i++) {
        guint point = direction > 0 ? i : n_points(self) - 1 - i;
        const Mark *candidate = mark_at(self, point);

        if (side_of(self, point, from) != direction && side_of(self, point, to) == direction &&
            (!crossed || matters(candidate) || !matters(crossed)))
            crossed = candidate;
    }
    if (crossed && crossed->bifurcation) {
        g_autofree char *line = sx_bifurcation_describe(
            crossed->bifurcation, sx_system_get_model(self->diagram->system), direction);
        sx_session_show_message(self->session, line);
    } else if (crossed) {
        sx_session_show_message(self->session, crossed->rising == (direction > 0)
                                                   ? _("R₀ rises above 1: the disease can spread")
                                                   : _("R₀ falls below 1: a few cases die out"));
    }
}
