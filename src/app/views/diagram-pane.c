#include "app/views/diagram-pane.h"

#include "app/document/viewport.h"
#include "app/help/glossary.h"
#include "app/jobs/diagram-jobs.h"
#include "app/jobs/orbit-diagram-jobs.h"
#include "app/ui.h"
#include "app/views/parameter-axis.h"
#include "app/views/readout.h"
#include "app/widgets/play-button.h"
#include "app/widgets/widen-button.h"
#include "figure/plots/diagram-view.h"
#include "lang/edit/edit.h"

#include <glib/gi18n.h>
#include <math.h>

/* In pixels. */
#define POINT_RADIUS 7.0
#define BRANCH_RADIUS 6.0

#define KEY_SHARE 2e-3 /* of a branch, for a pixel */
#define NEARLY_DONE 0.99

#define PLAY_SECONDS 20.0 /* for a whole branch */
#define PLAY_INTERVAL_MS 33

struct _SxDiagramPane {
    SxPane parent_instance;

    SxDiagramJobs *diagrams;
    SxOrbitDiagramJobs *orbits;
    SxBranch *held; /* the branch that was last dragged or played along */
    GtkToggleButton *play;
    GtkToggleButton *pin;
    SxWidenButton *widen;
    guint player;
};

G_DEFINE_FINAL_TYPE(SxDiagramPane, sx_diagram_pane, SX_TYPE_PANE)

static void
apply_choice(SxSession *session, SxDiagramPanel choice)
{
    sx_session_apply(session, sx_edit_set_diagram(sx_session_get_document(session), &choice));
}

void
sx_diagram_pane_choose_parameter(SxSession *session, guint parameter)
{
    SxDiagramPanel choice = *sx_session_get_document(session)->diagram;

    if (parameter == choice.along.parameter)
        return;
    choice.along = (SxParameterAxis){.parameter = parameter};
    choice.value.has_range = FALSE;
    apply_choice(session, choice);
}

void
sx_diagram_pane_follow_slider(SxDiagramPane *self, guint parameter)
{
    if (gtk_widget_get_mapped(GTK_WIDGET(self)) && !gtk_toggle_button_get_active(self->pin))
        sx_diagram_pane_choose_parameter(sx_pane_get_session(SX_PANE(self)), parameter);
}

static void
choose_parameter(SxSession *session, guint axis, guint parameter)
{
    sx_diagram_pane_choose_parameter(session, parameter);
}

static void
choose_parameter_log(SxSession *session, guint axis, guint log)
{
    const SxDocument *document = sx_session_get_document(session);
    SxDiagramPanel choice = *document->diagram;

    choice.along = sx_parameter_axis_with_log(&document->model, choice.along, log != 0);
    apply_choice(session, choice);
}

static void
choose_value(SxSession *session, guint axis, guint coordinate)
{
    SxDiagramPanel choice = *sx_session_get_document(session)->diagram;

    choice.period = coordinate == SX_COORDINATE_PERIOD;
    choice.value = (SxViewAxis){choice.period ? 0 : coordinate, choice.value.log};
    apply_choice(session, choice);
}

static void
choose_value_log(SxSession *session, guint axis, guint log)
{
    SxDiagramPanel choice = *sx_session_get_document(session)->diagram;

    choice.value = (SxViewAxis){choice.value.coordinate, log != 0};
    apply_choice(session, choice);
}

static void
choose_exponent(SxSession *session, guint shown)
{
    SxDiagramPanel choice = *sx_session_get_document(session)->diagram;

    choice.exponent = shown != 0;
    apply_choice(session, choice);
}

static void
fill_menu(SxChoiceMenu *menu, const SxDocument *document)
{
    const SxDiagramPanel *choice = document->diagram;

    sx_choice_menu_begin_section(menu, _("Vary"));
    sx_choice_menu_add_parameters(menu, 0, choice->along.parameter, choose_parameter);
    sx_choice_menu_add_log(menu, 0, sx_sweep_of_axis(&document->model, &choice->along).log,
                           choose_parameter_log);
    sx_choice_menu_begin_section(menu, _("Show"));
    sx_choice_menu_add_coordinates(
        menu, 1, choice->period ? SX_COORDINATE_PERIOD : choice->value.coordinate, choose_value);
    sx_choice_menu_add(
        menu, SX_CHOICE_OPTION,
        (SxChoice){_("Period"), NULL, choice->period, NULL, SX_COORDINATE_PERIOD, choose_value, 1});
    sx_choice_menu_add_log(menu, 1, choice->value.log, choose_value_log);
    sx_choice_menu_add(menu, SX_CHOICE_SWITCH,
                       (SxChoice){_("Lyapunov Exponent"), NULL, choice->exponent, choose_exponent,
                                  !choice->exponent});
}

/* Whether the raster is of the parameter that the document names, so that it can be acted on. */
static gboolean
is_current(SxPane *pane, const SxRaster *raster)
{
    const SxDocument *document = sx_session_get_document(sx_pane_get_session(pane));

    return document->model.n_parameters > 0 &&
           raster->axes.x.coordinate == document->diagram->along.parameter;
}

static const SxBifurcation *
find_point(const SxRaster *raster, SxPoint point)
{
    const SxBifurcation *found = NULL;
    double nearest = POINT_RADIUS;

    for (guint i = 0; i < 2 * raster->results.diagram->points->len; i++) {
        const SxBifurcation *candidate = sx_diagram_point(raster->results.diagram, i / 2);
        SxPoint at = sx_diagram_view_point(&raster->axes, candidate->solution, i % 2 == 0);
        double distance =
            sx_point_distance(sx_raster_place(raster, at), sx_raster_place(raster, point));

        if (distance < nearest) {
            nearest = distance;
            found = candidate;
        }
    }
    return found;
}

/* -1 for none. */
static int
find_branch(const SxRaster *raster, SxPoint point)
{
    SxBranchPlace place = sx_diagram_view_pick(&raster->axes, raster->results.diagram, -1, point);

    return place.distance < BRANCH_RADIUS ? (int)place.branch : -1;
}

static void
explain(SxPane *pane, const SxBifurcation *bifurcation)
{
    g_autofree char *text = bifurcation ? g_strconcat(sx_bifurcation_get_title(bifurcation), "\n",
                                                      sx_glossary_point(bifurcation), NULL)
                                        : NULL;

    sx_ui_set_tooltip(sx_pane_get_plot(pane), text);
}

static void
sx_diagram_pane_hover(SxPane *pane, const SxRaster *raster, SxPoint point)
{
    const SxModel *model = sx_system_get_model(raster->results.diagram->system);
    const SxBifurcation *bifurcation = find_point(raster, point);
    int branch = bifurcation ? -1 : find_branch(raster, point);
    g_autofree char *markup = NULL;

    if (bifurcation) {
        markup = sx_readout_bifurcation(raster->results.diagram, bifurcation);
    } else if (branch >= 0) {
        SxBranchPlace place =
            sx_diagram_view_pick(&raster->axes, raster->results.diagram, branch, point);
        g_autofree SxSolution *solution =
            sx_branch_interpolate(raster->results.diagram->branches->pdata[branch], place.position);
        markup = sx_readout_solution(raster->results.diagram, solution);
    } else {
        markup = sx_readout_parameters(model, &raster->axes, point, NULL);
    }
    sx_pane_set_readout(pane, markup);
    explain(pane, bifurcation);
    gtk_widget_set_cursor_from_name(GTK_WIDGET(sx_pane_get_plot(pane)), bifurcation ? "pointer"
                                                                        : branch >= 0
                                                                            ? "grab"
                                                                            : "col-resize");
}

static void
sx_diagram_pane_leave(SxPane *pane)
{
    const SxRaster *raster = sx_plot_widget_get_raster(sx_pane_get_plot(pane));
    const SxSolution *solution = sx_diagram_jobs_get_held(SX_DIAGRAM_PANE(pane)->diagrams);
    g_autofree char *markup = NULL;

    if (raster)
        markup = solution ? sx_readout_solution(raster->results.diagram, solution)
                          : sx_readout_diagram_notes(raster->results.diagram);
    sx_pane_set_readout(pane, markup);
    explain(pane, NULL);
    gtk_widget_set_cursor(GTK_WIDGET(sx_pane_get_plot(pane)), NULL);
}

static gboolean
set_parameter(SxPane *pane, double value)
{
    SxSession *session = sx_pane_get_session(pane);
    const SxDocument *document = sx_session_get_document(session);

    return sx_session_nudge(
        session, sx_edit_set_parameter(document, document->diagram->along.parameter, value));
}

static gboolean
go_along(SxPane *pane, const SxRaster *raster, double position)
{
    SxDiagramPane *self = SX_DIAGRAM_PANE(pane);
    const SxBranch *branch = self->held;
    SxRange range = raster->results.diagram->sweep.range;
    g_autofree SxSolution *solution = sx_branch_interpolate(branch, position);

    if (!set_parameter(pane, sx_diagram_view_round_value(
                                 branch, position, (range.hi - range.lo) / raster->axes.width)))
        return FALSE;
    sx_diagram_jobs_hold(self->diagrams, g_steal_pointer(&solution));
    return TRUE;
}

/* The held branch's index; -1 if there is none, or the raster is of another diagram by now. */
static int
find_held(SxPane *pane, const SxRaster *raster)
{
    guint branch;

    return raster && is_current(pane, raster) &&
                   g_ptr_array_find(raster->results.diagram->branches, SX_DIAGRAM_PANE(pane)->held,
                                    &branch)
               ? (int)branch
               : -1;
}

static void
sx_diagram_pane_drag(SxPane *pane, const SxRaster *raster, SxPoint point)
{
    int branch = find_held(pane, raster);

    if (branch >= 0)
        go_along(
            pane, raster,
            sx_diagram_view_pick(&raster->axes, raster->results.diagram, branch, point).position);
    else if (is_current(pane, raster))
        set_parameter(pane, sx_parameter_axis_value(&raster->axes.x, raster->axes.width, point.x));
}

static void
sx_diagram_pane_press(SxPane *pane, const SxRaster *raster, SxPoint point)
{
    SxDiagramPane *self = SX_DIAGRAM_PANE(pane);
    const SxBifurcation *bifurcation = find_point(raster, point);
    int branch = find_branch(raster, point);

    gtk_toggle_button_set_active(self->play, FALSE);
    g_clear_pointer(&self->held, sx_branch_unref);
    if (branch >= 0)
        self->held = sx_branch_ref(raster->results.diagram->branches->pdata[branch]);
    if (bifurcation && is_current(pane, raster))
        set_parameter(pane, sx_bifurcation_round_value(bifurcation));
    else
        sx_diagram_pane_drag(pane, raster, point);
}

/* Left and Right move the parameter; Up and Down climb the branch that was last held. */
static gboolean
sx_diagram_pane_step(SxPane *pane, const SxRaster *raster, SxPoint pixels)
{
    SxSession *session = sx_pane_get_session(pane);
    const SxSolution *solution = sx_diagram_jobs_get_held(SX_DIAGRAM_PANE(pane)->diagrams);
    const SxAxis *axis = &raster->axes.x;

    if (!is_current(pane, raster) || (pixels.x == 0 && (!solution || find_held(pane, raster) < 0)))
        return FALSE;
    if (pixels.x == 0)
        return go_along(pane, raster, CLAMP(solution->position - KEY_SHARE * pixels.y, 0, 1));

    SxPoint place = sx_raster_place(
        raster,
        (SxPoint){sx_parameter_axis_locate(axis, &sx_session_get_document(session)->model), 0});
    place.x += pixels.x;
    set_parameter(
        pane, sx_parameter_axis_value(axis, raster->axes.width, sx_raster_point(raster, place).x));
    return TRUE;
}

static void
sx_diagram_pane_show(SxPane *pane, const SxRaster *raster, const SxPlane *axes)
{
    SxSession *session = sx_pane_get_session(pane);
    const SxDocument *document = sx_session_get_document(session);
    SxDiagramPanel choice = *document->diagram;

    if (!is_current(pane, raster))
        return;
    choice.along = sx_parameter_axis_choice(&axes->x, axes->width);
    sx_viewport_take_range(&choice.value, &axes->y, axes->height);
    sx_session_nudge(session, sx_edit_set_diagram(document, &choice));
}

static void
sx_diagram_pane_show_all(SxPane *pane)
{
    SxSession *session = sx_pane_get_session(pane);
    SxDiagramPanel choice = *sx_session_get_document(session)->diagram;

    choice.along = (SxParameterAxis){.parameter = choice.along.parameter};
    choice.value.has_range = FALSE;
    apply_choice(session, choice);
}

/* Any other change of the equations or values drops the held solution, which stops the
 * animation. */
static gboolean
play_step(gpointer data)
{
    SxDiagramPane *self = data;
    const SxRaster *raster = sx_plot_widget_get_raster(sx_pane_get_plot(data));
    const SxSolution *solution = sx_diagram_jobs_get_held(self->diagrams);

    if (!solution || solution->position >= 1 || find_held(data, raster) < 0 ||
        !go_along(data, raster,
                  fmin(1, solution->position + 1e-3 * PLAY_INTERVAL_MS / PLAY_SECONDS)))
        gtk_toggle_button_set_active(self->play, FALSE);
    return G_SOURCE_CONTINUE;
}

static void
start_playing(SxDiagramPane *self)
{
    SxPane *pane = SX_PANE(self);
    const SxRaster *raster = sx_plot_widget_get_raster(sx_pane_get_plot(pane));
    const SxSolution *solution = sx_diagram_jobs_get_held(self->diagrams);
    SxBranch *branch = raster && is_current(pane, raster)
                           ? sx_diagram_view_branch_to_play(raster->results.diagram)
                           : NULL;

    sx_session_begin_gesture(sx_pane_get_session(pane));
    self->player = sx_play_timer_add(PLAY_INTERVAL_MS, play_step, self);
    if (!branch || (solution && solution->period > 0 && solution->position < 1 &&
                    find_held(pane, raster) >= 0))
        return;
    g_clear_pointer(&self->held, sx_branch_unref);
    self->held = sx_branch_ref(branch);
    go_along(pane, raster, 0);
}

static void
on_play_toggled(SxDiagramPane *self)
{
    if (gtk_toggle_button_get_active(self->play)) {
        start_playing(self);
    } else {
        g_clear_handle_id(&self->player, g_source_remove);
        sx_session_end_gesture(sx_pane_get_session(SX_PANE(self)));
    }
}

static double
sx_diagram_pane_get_progress(SxPane *pane)
{
    SxDiagramPane *self = SX_DIAGRAM_PANE(pane);

    return fmin(sx_diagram_jobs_get_progress(self->diagrams),
                sx_orbit_diagram_jobs_is_busy(self->orbits) ? NEARLY_DONE : 1);
}

static void
follow_diagrams(SxDiagramPane *self)
{
    gboolean stale;
    SxDiagram *diagram = sx_diagram_jobs_get_shown(self->diagrams, &stale);

    sx_orbit_diagram_jobs_follow(self->orbits,
                                 gtk_widget_get_mapped(GTK_WIDGET(self))
                                     ? sx_session_get_system(sx_pane_get_session(SX_PANE(self)))
                                     : NULL);
    sx_plot_widget_set_results(
        sx_pane_get_plot(SX_PANE(self)),
        (SxParameterResults){diagram, .outdated = stale,
                             .orbits = sx_orbit_diagram_jobs_get(self->orbits)});
    gtk_widget_set_sensitive(GTK_WIDGET(self->play),
                             !stale && sx_diagram_view_branch_to_play(diagram));
    gtk_widget_set_visible(GTK_WIDGET(self->pin),
                           diagram && sx_system_get_model(diagram->system)->n_parameters > 1);
    sx_widen_button_offer(self->widen, diagram ? diagram->system : NULL,
                          diagram ? diagram->cut_off : NULL);
    sx_pane_watch_progress(SX_PANE(self));
}

static void
on_orbits_changed(gpointer data)
{
    follow_diagrams(data);
}

static void
on_mapped_changed(SxDiagramPane *self)
{
    sx_diagram_jobs_want_shown(self->diagrams, gtk_widget_get_mapped(GTK_WIDGET(self)));
    follow_diagrams(self);
}

static void
sx_diagram_pane_dispose(GObject *object)
{
    SxDiagramPane *self = SX_DIAGRAM_PANE(object);

    g_clear_handle_id(&self->player, g_source_remove);
    g_signal_handlers_disconnect_by_data(self->diagrams, self);
    sx_orbit_diagram_jobs_follow(self->orbits, NULL);
    G_OBJECT_CLASS(sx_diagram_pane_parent_class)->dispose(object);
}

static void
sx_diagram_pane_finalize(GObject *object)
{
    SxDiagramPane *self = SX_DIAGRAM_PANE(object);

    g_clear_pointer(&self->held, sx_branch_unref);
    sx_orbit_diagram_jobs_free(self->orbits);
    g_object_unref(self->diagrams);
    G_OBJECT_CLASS(sx_diagram_pane_parent_class)->finalize(object);
}

static void
sx_diagram_pane_class_init(SxDiagramPaneClass *klass)
{
    SxPaneClass *pane_class = SX_PANE_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = sx_diagram_pane_finalize;
    G_OBJECT_CLASS(klass)->dispose = sx_diagram_pane_dispose;
    pane_class->get_progress = sx_diagram_pane_get_progress;
    pane_class->hover = sx_diagram_pane_hover;
    pane_class->leave = sx_diagram_pane_leave;
    pane_class->press = sx_diagram_pane_press;
    pane_class->drag = sx_diagram_pane_drag;
    pane_class->step = sx_diagram_pane_step;
    pane_class->show = sx_diagram_pane_show;
    pane_class->show_all = sx_diagram_pane_show_all;
}

static void
sx_diagram_pane_init(SxDiagramPane *self)
{
    self->orbits = sx_orbit_diagram_jobs_new(on_orbits_changed, self);
    g_signal_connect_after(self, "map", G_CALLBACK(on_mapped_changed), NULL);
    g_signal_connect_after(self, "unmap", G_CALLBACK(on_mapped_changed), NULL);
}

GtkWidget *
sx_diagram_pane_new(SxSession *session)
{
    SxDiagramPane *self = g_object_new(SX_TYPE_DIAGRAM_PANE, NULL);

    sx_pane_set_up(SX_PANE(self), session, SX_PLOT_BIFURCATION, _("Bifurcations"), fill_menu);
    self->diagrams = g_object_ref(sx_diagram_jobs_of_session(session));
    self->pin =
        g_object_new(GTK_TYPE_TOGGLE_BUTTON, "icon-name", "view-pin-symbolic", "tooltip-text",
                     _("Keep This Parameter When Another Slider Is Dragged"), NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->pin), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _("Pin the Parameter"), -1);
    sx_pane_add_tool(SX_PANE(self), GTK_WIDGET(self->pin));
    self->play = sx_play_button_new(_("Play Along the Branch of Cycles"));
    sx_pane_add_tool(SX_PANE(self), GTK_WIDGET(self->play));
    self->widen = sx_widen_button_new(session);
    sx_pane_add_tool(SX_PANE(self), GTK_WIDGET(self->widen));
    g_signal_connect_swapped(self->play, "toggled", G_CALLBACK(on_play_toggled), self);
    g_signal_connect_swapped(self->diagrams, "changed", G_CALLBACK(follow_diagrams), self);
    g_signal_connect_swapped(self->diagrams, "held", G_CALLBACK(sx_pane_refresh), self);
    return GTK_WIDGET(self);
}
