#include "app/views/pane-row.h"

#include "app/signals.h"
#include "app/views/diagram-pane.h"
#include "app/views/graph-pane.h"
#include "app/views/profile-pane.h"
#include "app/views/regime-pane.h"
#include "app/views/returns-pane.h"
#include "app/views/time-pane.h"
#include "figure/plots/lattice-plots.h"

/* In pixels. */
#define MIN_PANE_WIDTH 330
#define GAP 1

#define NONE (-1)

static const struct {
    const char *name;
    SxPlot plot;
    GtkWidget *(*create)(SxSession *session);
} kinds[] = {
    {"time", SX_PLOT_TIME, sx_time_pane_new},
    {"diagram", SX_PLOT_BIFURCATION, sx_diagram_pane_new},
    {"regimes", SX_PLOT_REGIMES, sx_regime_pane_new},
    {"survival", SX_PLOT_SURVIVAL, sx_time_pane_new_for_survival},
    {"returns", SX_PLOT_RETURNS, sx_returns_pane_new},
    {"graph", SX_PLOT_GRAPH, sx_graph_pane_new},
    {"profile", SX_PLOT_PROFILE, sx_profile_pane_new},
};

#define N_KINDS ((int)G_N_ELEMENTS(kinds))

struct _SxPaneRow {
    GtkWidget parent_instance;

    SxSession *session;
    GSimpleActionGroup *actions;
    GtkWidget *panes[N_KINDS];

    int wanted[N_KINDS]; /* kinds, the most recent first */
    int n_wanted;
    int enlarged; /* a kind, or NONE */
    gboolean folded;
    int room; /* for how many */
    guint update;

    /* What the document asked for when it was last looked at. */
    SxParameterAxis chosen;
    gboolean had_diagram;
    gboolean had_regimes;
    gboolean had_survival;
    gboolean had_lattice;
    gboolean had_returns;
    gboolean had_graph;
};

G_DEFINE_FINAL_TYPE(SxPaneRow, sx_pane_row, GTK_TYPE_WIDGET)

enum {
    PROP_WANTED = 1,
    PROP_ENLARGED,
};

static int
find_kind(const char *name)
{
    for (int kind = 0; kind < N_KINDS; kind++) {
        if (g_str_equal(kinds[kind].name, name))
            return kind;
    }
    return NONE;
}

static gboolean
applies(int kind, SxSystem *system)
{
    SxPlot plot = kinds[kind].plot;

    if (plot == SX_PLOT_RETURNS && !sx_orbit_diagram_applies(system) &&
        !sx_document_of(system)->returns->written && !sx_document_of(system)->portrait->has_section)
        return FALSE;
    return sx_plot_suits(plot, sx_document_of(system), NULL) &&
           (plot != SX_PLOT_BIFURCATION || sx_system_is_autonomous(system) ||
            sx_system_get_model(system)->period > 0 || sx_orbit_diagram_applies(system));
}

static GSimpleAction *
get_action(SxPaneRow *self, const char *name)
{
    return G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self->actions), name));
}

static void
update(SxPaneRow *self)
{
    SxSystem *system = sx_session_get_system(self->session);
    gboolean shown[N_KINDS] = {FALSE};
    int count = 0;

    if (self->enlarged != NONE && (self->folded || (system && !applies(self->enlarged, system)) ||
                                   self->n_wanted == 0 || self->wanted[0] != self->enlarged)) {
        self->enlarged = NONE;
        g_object_notify(G_OBJECT(self), "enlarged");
    }

    int room = self->enlarged == NONE ? self->room : 1;
    for (int i = 0; system && !self->folded && i < self->n_wanted && count < room; i++) {
        shown[self->wanted[i]] = applies(self->wanted[i], system);
        count += shown[self->wanted[i]];
    }
    for (int kind = 0; kind < N_KINDS; kind++) {
        GSimpleAction *action = get_action(self, kinds[kind].name);

        gtk_widget_set_visible(self->panes[kind], shown[kind]);
        g_simple_action_set_enabled(action, system && applies(kind, system));
        g_simple_action_set_state(action, g_variant_new_boolean(shown[kind]));
    }
    g_simple_action_set_enabled(get_action(self, "show-diagram"),
                                system && applies(find_kind("diagram"), system));
    g_simple_action_set_state(
        get_action(self, "enlarge"),
        g_variant_new_int32(self->enlarged == NONE ? NONE : (int)kinds[self->enlarged].plot));
    gtk_widget_set_visible(GTK_WIDGET(self), count > 0);
}

static void
set_wanted(SxPaneRow *self, int kind, gboolean wanted)
{
    int others[N_KINDS];
    int count = 0;

    if (wanted)
        others[count++] = kind;
    for (int i = 0; i < self->n_wanted; i++) {
        if (self->wanted[i] != kind)
            others[count++] = self->wanted[i];
    }
    memcpy(self->wanted, others, count * sizeof(int));
    self->n_wanted = count;
}

static void
change_pane(GSimpleAction *action, GVariant *shown, gpointer data)
{
    SxPaneRow *self = data;
    int kind = find_kind(g_action_get_name(G_ACTION(action)));

    /* Closing a pane should not bring up one for which there was no room. */
    for (int other = 0; other < N_KINDS && self->enlarged == NONE; other++) {
        if (!g_variant_get_boolean(shown) && !gtk_widget_get_visible(self->panes[other]) &&
            g_action_get_enabled(G_ACTION(get_action(self, kinds[other].name))))
            set_wanted(self, other, FALSE);
    }
    set_wanted(self, kind, g_variant_get_boolean(shown));
    self->folded = FALSE;
    g_object_notify(G_OBJECT(self), "wanted");
    update(self);
}

static void
show_diagram(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    SxPaneRow *self = data;

    sx_diagram_pane_choose_parameter(self->session, g_variant_get_uint32(parameter));
    g_action_change_state(G_ACTION(get_action(self, "diagram")), g_variant_new_boolean(TRUE));
}

static void
show_plot(GSimpleAction *action, GVariant *plot, gpointer data)
{
    for (int kind = 0; kind < N_KINDS; kind++) {
        if ((int)kinds[kind].plot == g_variant_get_int32(plot))
            g_action_change_state(G_ACTION(get_action(data, kinds[kind].name)),
                                  g_variant_new_boolean(TRUE));
    }
}

static void
set_folded(GSimpleAction *action, GVariant *folded, gpointer data)
{
    SX_PANE_ROW(data)->folded = g_variant_get_boolean(folded);
    update(data);
}

static void
follow_slider(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    SxPaneRow *self = data;

    sx_diagram_pane_follow_slider(SX_DIAGRAM_PANE(self->panes[find_kind("diagram")]),
                                  g_variant_get_uint32(parameter));
}

static void
fold(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    SxPaneRow *self = data;

    self->folded = gtk_widget_get_visible(GTK_WIDGET(self));
    if (self->n_wanted == 0)
        set_wanted(self, 0, TRUE);
    update(self);
}

void
sx_pane_row_set_folded(SxPaneRow *self, gboolean folded)
{
    self->folded = folded;
    update(self);
}

static void
enlarge(GSimpleAction *action, GVariant *plot, gpointer data)
{
    SxPaneRow *self = data;

    for (int kind = 0; kind < N_KINDS; kind++) {
        if ((int)kinds[kind].plot == g_variant_get_int32(plot)) {
            self->enlarged = self->enlarged == kind ? NONE : kind;
            set_wanted(self, kind, TRUE);
        }
    }
    self->folded = FALSE;
    g_object_notify(G_OBJECT(self), "enlarged");
    update(self);
}

/* A pane opens when the document gains a statement for it. */
static void
follow_session(SxPaneRow *self)
{
    const SxDocument *document = sx_session_get_document(self->session);

    if (document) {
        gboolean fresh = !sx_session_get_portrait(self->session);
        gboolean survival = document->portrait->layers.has[SX_LAYER_SURVIVAL];
        gboolean lattice = sx_space_time_plot_applies(document);

        if (document->diagram->written &&
            (fresh || !self->had_diagram ||
             document->diagram->along.parameter != self->chosen.parameter))
            set_wanted(self, find_kind("diagram"), TRUE);
        if (document->regimes->written && (fresh || !self->had_regimes))
            set_wanted(self, find_kind("regimes"), TRUE);
        if (document->returns->written && (fresh || !self->had_returns))
            set_wanted(self, find_kind("returns"), TRUE);
        if (lattice && (fresh || !self->had_lattice)) {
            set_wanted(self, find_kind("profile"), TRUE);
            set_wanted(self, find_kind("time"), TRUE);
        }
        if (document->graph.n_formulas > 0 && (fresh || !self->had_graph))
            set_wanted(self, find_kind("graph"), TRUE);
        if (survival && (fresh || !self->had_survival))
            set_wanted(self, find_kind("survival"), TRUE);
        else if (!survival && self->had_survival)
            set_wanted(self, find_kind("survival"), FALSE);
        self->had_survival = survival;
        self->had_graph = document->graph.n_formulas > 0;
        self->had_lattice = lattice;
        self->had_returns = document->returns->written;
        self->chosen = document->diagram->along;
        self->had_diagram = document->diagram->written;
        self->had_regimes = document->regimes->written;
    }
    update(self);
}

static void
on_room_changed(gpointer data)
{
    SX_PANE_ROW(data)->update = 0;
    update(data);
}

static void
sx_pane_row_measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *least,
                    int *natural, int *least_baseline, int *natural_baseline)
{
    for (int kind = 0; kind < N_KINDS; kind++) {
        int own;

        gtk_widget_measure(SX_PANE_ROW(widget)->panes[kind], orientation, -1, &own, NULL, NULL,
                           NULL);
        *least = *natural = MAX(*least, own);
    }
}

static void
sx_pane_row_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    SxPaneRow *self = SX_PANE_ROW(widget);
    int room = MAX(1, width / MIN_PANE_WIDTH);
    int count = 0;
    int least;

    gtk_widget_measure(widget, GTK_ORIENTATION_HORIZONTAL, -1, &least, NULL, NULL, NULL);
    for (int kind = 0; kind < N_KINDS; kind++)
        count += gtk_widget_get_visible(self->panes[kind]);
    for (int kind = 0, index = 0; kind < N_KINDS; kind++) {
        if (!gtk_widget_get_visible(self->panes[kind]))
            continue;

        int left = index * (width + GAP) / count;
        int right = ++index * (width + GAP) / count - GAP;
        gtk_widget_size_allocate(self->panes[kind],
                                 &(GtkAllocation){left, 0, MAX(right - left, least), height}, -1);
    }
    /* Nothing may be shown or hidden during layout. */
    if (room != self->room && !self->update)
        self->update = g_idle_add_once(on_room_changed, self);
    self->room = room;
}

static void
sx_pane_row_get_property(GObject *object, guint id, GValue *value, GParamSpec *spec)
{
    SxPaneRow *self = SX_PANE_ROW(object);
    const char *names[N_KINDS + 1] = {NULL};

    for (int i = 0; i < self->n_wanted; i++)
        names[i] = kinds[self->wanted[i]].name;
    if (id == PROP_WANTED)
        g_value_set_boxed(value, names);
    else
        g_value_set_boolean(value, self->enlarged != NONE);
}

static void
sx_pane_row_set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
    SxPaneRow *self = SX_PANE_ROW(object);
    char **names = g_value_get_boxed(value);

    self->n_wanted = 0;
    for (guint i = g_strv_length(names); i > 0; i--) {
        if (find_kind(names[i - 1]) != NONE)
            set_wanted(self, find_kind(names[i - 1]), TRUE);
    }
    update(self);
}

static void
sx_pane_row_dispose(GObject *object)
{
    SxPaneRow *self = SX_PANE_ROW(object);

    g_clear_handle_id(&self->update, g_source_remove);
    for (int kind = 0; kind < N_KINDS; kind++)
        g_clear_pointer(&self->panes[kind], gtk_widget_unparent);
    g_clear_object(&self->actions);
    g_clear_object(&self->session);
    G_OBJECT_CLASS(sx_pane_row_parent_class)->dispose(object);
}

static void
sx_pane_row_class_init(SxPaneRowClass *klass)
{
    GObjectClass *object_class = G_OBJECT_CLASS(klass);
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    object_class->get_property = sx_pane_row_get_property;
    object_class->set_property = sx_pane_row_set_property;
    object_class->dispose = sx_pane_row_dispose;
    widget_class->measure = sx_pane_row_measure;
    widget_class->size_allocate = sx_pane_row_size_allocate;
    gtk_widget_class_set_css_name(widget_class, "panerow");
    g_object_class_install_property(object_class, PROP_WANTED,
                                    g_param_spec_boxed("wanted", NULL, NULL, G_TYPE_STRV,
                                                       G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS));
    g_object_class_install_property(
        object_class, PROP_ENLARGED,
        g_param_spec_boolean("enlarged", NULL, NULL, FALSE,
                             G_PARAM_READABLE | G_PARAM_STATIC_STRINGS));
}

static void
sx_pane_row_init(SxPaneRow *self)
{
    static const GActionEntry entries[] = {
        {"fold", fold},
        {"enlarge", enlarge, "i", "-1"},
        {"show", show_plot, "i"},
        {"hide-all", set_folded, "b"},
        {"show-diagram", show_diagram, "u"},
        {"follow-slider", follow_slider, "u"},
    };

    self->enlarged = NONE;
    self->room = 2;
    self->actions = g_simple_action_group_new();
    g_action_map_add_action_entries(G_ACTION_MAP(self->actions), entries, G_N_ELEMENTS(entries),
                                    self);
    set_wanted(self, find_kind("diagram"), TRUE);
    set_wanted(self, find_kind("time"), TRUE);
    gtk_widget_set_overflow(GTK_WIDGET(self), GTK_OVERFLOW_HIDDEN);
}

SxPaneRow *
sx_pane_row_new(SxSession *session)
{
    SxPaneRow *self = g_object_new(SX_TYPE_PANE_ROW, NULL);

    self->session = g_object_ref(session);
    for (int kind = 0; kind < N_KINDS; kind++) {
        GActionEntry entry = {kinds[kind].name, NULL, NULL, "false", change_pane};

        self->panes[kind] = kinds[kind].create(session);
        gtk_widget_set_parent(self->panes[kind], GTK_WIDGET(self));
        g_action_map_add_action_entries(G_ACTION_MAP(self->actions), &entry, 1, self);
    }
    sx_signal_connect(session, "notify::system", follow_session, self);
    follow_session(self);
    return self;
}

GActionGroup *
sx_pane_row_get_actions(SxPaneRow *self)
{
    return G_ACTION_GROUP(self->actions);
}
