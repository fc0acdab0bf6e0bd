#include "app/panels/findings/fit-section.h"
#include "app/panels/findings/orbit-inspector.h"
#include "app/panels/findings/orbit-tools.h"
#include "app/panels/findings/table-tools.h"
#include "app/panels/findings/topic-section.h"
#include "app/panels/panels.h"
#include "app/signals.h"
#include "app/ui.h"
#include "app/widgets/widen-button.h"

#define SX_TYPE_FINDINGS_PANEL (sx_findings_panel_get_type())
G_DECLARE_FINAL_TYPE(SxFindingsPanel, sx_findings_panel, SX, FINDINGS_PANEL, AdwBin)

struct _SxFindingsPanel {
    AdwBin parent_instance;

    GtkScrolledWindow *scroller;
    GtkBox *sections;

    guint reveal_tick; /* 0 unless the selection waits to be scrolled into view */
    guint frames_waited;
};

G_DEFINE_FINAL_TYPE(SxFindingsPanel, sx_findings_panel, ADW_TYPE_BIN)

typedef struct {
    const SxTopic *topic;
    GtkWidget *(*new_tools)(SxSession *session); /* these two may be NULL */
    GtkWidget *(*new_inspector)(SxSession *session);
} SectionSpec;

static const SectionSpec section_specs[] = {
    {&sx_risk_topic, sx_path_tools_new},
    {&sx_invasions_topic},
    {&sx_environments_topic},
    {&sx_totals_topic},
    {&sx_equilibria_topic, sx_findings_table_menu_new},
    {&sx_cycles_topic},
    {&sx_reproduction_topic},
    {&sx_outside_topic, sx_widen_button_new_for_portrait},
    {&sx_basins_topic},
    {&sx_regions_topic},
    {&sx_candidates_topic},
    {&sx_orbits_topic, sx_orbit_tools_new, sx_orbit_inspector_new},
    {&sx_exponents_topic},
    {&sx_notes_topic},
};

static void
scroll_to(SxFindingsPanel *self, GtkWidget *row)
{
    graphene_rect_t bounds;
    GtkWidget *page = GTK_WIDGET(self->sections);
    GtkAdjustment *scroll = gtk_scrolled_window_get_vadjustment(self->scroller);

    if (!gtk_widget_compute_bounds(row, gtk_widget_get_parent(page), &bounds))
        return;

    double top = gtk_adjustment_get_value(scroll) + bounds.origin.y;
    gtk_adjustment_clamp_page(scroll, top, top + bounds.size.height);
}

/* Ticks come before layout, so the row has its opened size only at the second. */
static gboolean
reveal_selection(GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
    SxFindingsPanel *self = SX_FINDINGS_PANEL(widget);

    if (self->frames_waited++ == 0)
        return G_SOURCE_CONTINUE;
    for (GtkWidget *section = gtk_widget_get_first_child(GTK_WIDGET(self->sections)); section;
         section = gtk_widget_get_next_sibling(section)) {
        GtkWidget *row = SX_IS_TOPIC_SECTION(section)
                             ? sx_topic_section_get_selected_row(SX_TOPIC_SECTION(section))
                             : NULL;
        if (row)
            scroll_to(self, row);
    }
    self->reveal_tick = 0;
    return G_SOURCE_REMOVE;
}

static void
on_selected(SxFindingsPanel *self)
{
    self->frames_waited = 0;
    if (!self->reveal_tick)
        self->reveal_tick =
            gtk_widget_add_tick_callback(GTK_WIDGET(self), reveal_selection, NULL, NULL);
}

static void
sx_findings_panel_class_init(SxFindingsPanelClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    gtk_widget_class_set_template_from_resource(widget_class,
                                                SX_PANELS_RESOURCE("findings-panel.ui"));
    gtk_widget_class_bind_template_child(widget_class, SxFindingsPanel, scroller);
    gtk_widget_class_bind_template_child(widget_class, SxFindingsPanel, sections);
}

static void
sx_findings_panel_init(SxFindingsPanel *self)
{
    sx_ui_install_css();
    gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *
sx_findings_panel_new(SxSession *session)
{
    SxFindingsPanel *self = g_object_new(SX_TYPE_FINDINGS_PANEL, NULL);

    gtk_box_append(self->sections, sx_fit_section_new(session));
    for (guint i = 0; i < G_N_ELEMENTS(section_specs); i++) {
        SxTopicSection *section = sx_topic_section_new(session, section_specs[i].topic);
        if (section_specs[i].new_tools)
            sx_topic_section_set_tools(section, section_specs[i].new_tools(session));
        if (section_specs[i].new_inspector)
            sx_topic_section_set_inspector(section, section_specs[i].new_inspector(session));
        gtk_box_append(self->sections, GTK_WIDGET(section));
    }
    sx_signal_connect(sx_session_get_selection(session), "notify::selected", on_selected, self);
    return GTK_WIDGET(self);
}
