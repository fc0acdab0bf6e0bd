#include "app/panels/findings/topic-section.h"

#include "app/panels/findings/finding-row.h"
#include "app/signals.h"
#include "app/ui.h"

#include <glib/gi18n.h>

/* During a drag every portrait is a frame behind, so a section is dimmed only after this long. */
#define LAG_MS 200

/* The least time between updates during a drag. Layout would otherwise take a third of each frame.
 * All sections update at the same multiples of it, so that they share one frame. */
#define UPDATE_INTERVAL_MS 200

struct _SxTopicSection {
    GtkBox parent_instance;

    GtkLabel *title;
    AdwBin *tools;
    GtkWidget *body;
    GtkListBox *list;
    GtkLabel *placeholder;
    GtkWidget *pager;
    GtkLabel *page_label;

    SxSession *session;
    SxSelection *selection; /* the session's */
    const SxTopic *topic;
    GtkWidget *inspector;
    guint page;
    guint lag_timer; /* runs from when the portrait falls behind until the section is dimmed */
    gboolean lagging;
    guint throttle_timer;     /* runs for a while after each update that a portrait caused */
    gboolean overdue;         /* a portrait has come meanwhile */
    gboolean seeks_selection; /* turn to the selected finding's page once the portrait has it */
    GdkRGBA marker_color;     /* clear */
};

SX_DEFINE_TEMPLATE_WIDGET(SxTopicSection, sx_topic_section, GTK_TYPE_BOX)

static gboolean
stands_for(SxTopicSection *self, guint index, SxItem item)
{
    return item.kind != SX_ITEM_NONE && item.kind == self->topic->kind && item.index == index;
}

static SxFindingRow *
row_at(SxTopicSection *self, guint place)
{
    return SX_FINDING_ROW(gtk_list_box_get_row_at_index(self->list, (int)place));
}

static void
show_hover(SxTopicSection *self)
{
    SxItem hovered = sx_selection_get_hovered(self->selection);
    SxFindingRow *row;

    for (guint place = 0; (row = row_at(self, place)); place++)
        sx_ui_set_class(row, "hovered",
                        stands_for(self, sx_finding_row_get_item(row).index, hovered));
}

static void
show_rows(SxTopicSection *self, SxPortrait *portrait, guint first, guint count)
{
    SxItem selected = sx_selection_get_selected(self->selection);
    SxFindingRow *row;

    for (guint place = 0; place < count; place++) {
        guint index = first + place;
        gboolean open = stands_for(self, index, selected);
        g_auto(SxDescription) description = sx_topic_describe(self->topic, portrait, index, open);

        if (!row_at(self, place))
            gtk_list_box_append(self->list,
                                GTK_WIDGET(sx_finding_row_new(self->session, self->topic)));
        row = row_at(self, place);
        sx_finding_row_show(row, portrait, index, &description);
        sx_finding_row_set_inspector(row, open ? self->inspector : NULL);
    }
    while ((row = row_at(self, count))) {
        sx_finding_row_set_inspector(row, NULL);
        gtk_list_box_remove(self->list, GTK_WIDGET(row));
    }
    show_hover(self);
}

static void
show_pager(SxTopicSection *self, guint first, guint shown, guint count)
{
    /* Translators: which rows of a list are shown, as in 9–16 of 100 */
    g_autofree char *text = g_strdup_printf(_("%u–%u of %u"), first + 1, first + shown, count);

    sx_ui_show_markup(self->page_label, text);
    gtk_widget_set_visible(self->pager, shown < count);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "section.back", first > 0);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "section.forward", first + shown < count);
}

static void
show_staleness(SxTopicSection *self)
{
    const SxPortrait *portrait = sx_session_get_portrait(self->session);

    sx_ui_set_class(self->body, "stale",
                    self->lagging || sx_session_get_error(self->session) ||
                        (portrait && sx_topic_is_stale(self->topic, portrait)));
}

static void
on_lagging(gpointer data)
{
    SxTopicSection *self = data;

    self->lag_timer = 0;
    self->lagging = TRUE;
    show_staleness(self);
}

static void
watch_lag(SxTopicSection *self)
{
    const SxPortrait *portrait = sx_session_get_portrait(self->session);
    const SxSystem *system = sx_session_get_system(self->session);

    if (!portrait || !system || sx_system_same_flow(portrait->system, system)) {
        g_clear_handle_id(&self->lag_timer, g_source_remove);
        self->lagging = FALSE;
        show_staleness(self);
    } else if (!self->lag_timer && !self->lagging) {
        self->lag_timer = g_timeout_add_once(LAG_MS, on_lagging, self);
    }
}

static void
update(SxTopicSection *self)
{
    SxPortrait *portrait = sx_session_get_portrait(self->session);
    SxItem selected = sx_selection_get_selected(self->selection);
    guint count = portrait ? self->topic->count(portrait) : 0;
    const char *empty_text =
        portrait && count == 0 ? sx_topic_explain_empty(self->topic, portrait) : NULL;

    g_autofree char *footnote =
        count > 0 && self->topic->footnote ? self->topic->footnote(portrait) : NULL;

    self->overdue = FALSE;
    if (self->seeks_selection && selected.index < count) {
        self->page = selected.index / SX_TOPIC_SECTION_PAGE_LENGTH;
        self->seeks_selection = FALSE;
    }
    self->page = MIN(self->page, (MAX(count, 1) - 1) / SX_TOPIC_SECTION_PAGE_LENGTH);

    guint first = self->page * SX_TOPIC_SECTION_PAGE_LENGTH;
    guint shown = MIN(count - first, SX_TOPIC_SECTION_PAGE_LENGTH);
    show_rows(self, portrait, first, shown);
    show_pager(self, first, shown, count);
    show_staleness(self);
    sx_ui_show_markup(self->placeholder, count > 0 ? footnote : empty_text);
    gtk_widget_set_visible(GTK_WIDGET(self), count > 0 || empty_text);
}

static void throttle(SxTopicSection *self);

static void
on_throttle_end(gpointer data)
{
    SxTopicSection *self = data;

    self->throttle_timer = 0;
    if (self->overdue) {
        update(self);
        throttle(self);
    }
}

static void
throttle(SxTopicSection *self)
{
    gint64 now = g_get_monotonic_time() / G_TIME_SPAN_MILLISECOND;

    if (!self->throttle_timer)
        self->throttle_timer = g_timeout_add_once(
            UPDATE_INTERVAL_MS - (guint)(now % UPDATE_INTERVAL_MS), on_throttle_end, self);
}

static void
on_portrait(SxTopicSection *self)
{
    g_clear_handle_id(&self->lag_timer, g_source_remove);
    self->lagging = FALSE;
    watch_lag(self);
    self->overdue = TRUE;
    if (self->throttle_timer && sx_session_get_portrait(self->session) &&
        sx_session_is_busy(self->session))
        return;
    update(self);
    throttle(self);
}

static void
on_selected(SxTopicSection *self)
{
    SxItem selected = sx_selection_get_selected(self->selection);

    self->seeks_selection = stands_for(self, selected.index, selected);
    update(self);
}

static void
on_row_activated(SxTopicSection *self, SxFindingRow *row)
{
    SxItem item = sx_finding_row_get_item(row);

    if (stands_for(self, item.index, sx_selection_get_selected(self->selection)))
        item.kind = SX_ITEM_NONE;
    sx_selection_set_selected(self->selection, item);
}

static void
activate_turn(GtkWidget *widget, const char *action, GVariant *argument)
{
    SxTopicSection *self = SX_TOPIC_SECTION(widget);

    self->page += g_str_equal(action, "section.forward") ? 1 : -1;
    update(self);
}

/* When many render nodes change, GTK stops comparing them and redraws the whole window. A
 * transparent node whose colour changes each time makes the section count as one change. */
static void
sx_topic_section_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    SxTopicSection *self = SX_TOPIC_SECTION(widget);

    self->marker_color.red = 1 - self->marker_color.red;

    g_autoptr(GskRenderNode) marker_color = gsk_color_node_new(
        &self->marker_color, &GRAPHENE_RECT_INIT(0, 0, (float)gtk_widget_get_width(widget),
                                                 (float)gtk_widget_get_height(widget)));
    gtk_snapshot_append_node(snapshot, marker_color);
    GTK_WIDGET_CLASS(sx_topic_section_parent_class)->snapshot(widget, snapshot);
}

static void
sx_topic_section_dispose(GObject *object)
{
    g_clear_handle_id(&SX_TOPIC_SECTION(object)->lag_timer, g_source_remove);
    g_clear_handle_id(&SX_TOPIC_SECTION(object)->throttle_timer, g_source_remove);
    G_OBJECT_CLASS(sx_topic_section_parent_class)->dispose(object);
}

static void
sx_topic_section_finalize(GObject *object)
{
    SxTopicSection *self = SX_TOPIC_SECTION(object);

    g_clear_object(&self->inspector);
    G_OBJECT_CLASS(sx_topic_section_parent_class)->finalize(object);
}

static void
sx_topic_section_class_init(SxTopicSectionClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = sx_topic_section_dispose;
    G_OBJECT_CLASS(klass)->finalize = sx_topic_section_finalize;
    widget_class->snapshot = sx_topic_section_snapshot;
    gtk_widget_class_install_action(widget_class, "section.back", NULL, activate_turn);
    gtk_widget_class_install_action(widget_class, "section.forward", NULL, activate_turn);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                SX_PANELS_RESOURCE("topic-section.ui"));
    gtk_widget_class_bind_template_child(widget_class, SxTopicSection, title);
    gtk_widget_class_bind_template_child(widget_class, SxTopicSection, tools);
    gtk_widget_class_bind_template_child(widget_class, SxTopicSection, body);
    gtk_widget_class_bind_template_child(widget_class, SxTopicSection, list);
    gtk_widget_class_bind_template_child(widget_class, SxTopicSection, placeholder);
    gtk_widget_class_bind_template_child(widget_class, SxTopicSection, pager);
    gtk_widget_class_bind_template_child(widget_class, SxTopicSection, page_label);
    gtk_widget_class_bind_template_callback(widget_class, on_row_activated);
}

SxTopicSection *
sx_topic_section_new(SxSession *session, const SxTopic *topic)
{
    SxTopicSection *self = g_object_new(SX_TYPE_TOPIC_SECTION, NULL);

    self->session = sx_session_keep_for(session, self);
    self->selection = sx_session_get_selection(session);
    self->topic = topic;
    gtk_label_set_text(self->title, _(topic->title));
    sx_ui_set_tooltip(self->title, _(topic->meaning));
    sx_signal_connect(session, "notify::portrait", on_portrait, self);
    sx_signal_connect(self->selection, "notify::selected", on_selected, self);
    sx_signal_connect(self->selection, "notify::hovered", show_hover, self);
    sx_signal_connect(session, "notify::system", watch_lag, self);
    sx_signal_connect(session, "notify::error", show_staleness, self);
    on_selected(self);
    return self;
}

void
sx_topic_section_set_tools(SxTopicSection *self, GtkWidget *tools)
{
    adw_bin_set_child(self->tools, tools);
}

void
sx_topic_section_set_inspector(SxTopicSection *self, GtkWidget *inspector)
{
    g_return_if_fail(!self->inspector);

    self->inspector = g_object_ref_sink(inspector);
    update(self);
}

GtkWidget *
sx_topic_section_get_selected_row(SxTopicSection *self)
{
    SxItem selected = sx_selection_get_selected(self->selection);
    SxFindingRow *row = row_at(self, selected.index % SX_TOPIC_SECTION_PAGE_LENGTH);

    if (!row || !stands_for(self, sx_finding_row_get_item(row).index, selected))
        return NULL;
    return GTK_WIDGET(row);
}
