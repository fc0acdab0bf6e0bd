#include "app/views/plot-tools.h"

#include "app/paper/forms.h"
#include "app/signals.h"
#include "lang/edit/edit-appearance.h"
#include "lang/sheet.h"

#include <glib/gi18n.h>

/* In figure units. */
#define TIP_RADIUS 7.0
#define PICK_RADIUS 6.0
#define DRAG_THRESHOLD 3.0

struct _SxPlotTools {
    GObject parent_instance;

    SxSession *session;
    SxPlotWidget *widget;
    SxPlot plot;
    GSimpleActionGroup *actions;
    SxPoint menu_point; /* on the canvas */

    SxPlacedNote held; /* as it was when it was pressed */
    gboolean holding;
    gboolean by_tip;
};

G_DEFINE_FINAL_TYPE(SxPlotTools, sx_plot_tools, G_TYPE_OBJECT)

/* NULL unless its notes are those of the session's document. */
static const SxRaster *
get_raster(SxPlotTools *self)
{
    const SxRaster *raster = sx_plot_widget_get_raster(self->widget);
    const SxDocument *document = sx_session_get_document(self->session);

    if (!raster || !document)
        return NULL;

    const SxDocument *shown = sx_document_of(raster->portrait->system);
    return shown->n_notes == document->n_notes &&
                   shown->model.n_parameters == document->model.n_parameters &&
                   shown->model.n_variables == document->model.n_variables &&
                   shown->model.n_quantities == document->model.n_quantities
               ? raster
               : NULL;
}

/* The topmost note whose text is at @point, or the tip of whose arrow is. */
static const SxPlacedNote *
find_note(SxPlotTools *self, SxPoint point, gboolean *by_tip)
{
    const SxRaster *raster = get_raster(self);

    for (guint i = raster ? raster->notes->notes->len : 0; i > 0; i--) {
        const SxPlacedNote *placed = &g_array_index(raster->notes->notes, SxPlacedNote, i - 1);

        *by_tip = !sx_frame_holds(&(SxFrame){placed->box}, point, 0);
        if (!*by_tip || (sx_session_get_document(self->session)->notes[placed->index].arrow &&
                         sx_point_distance(point, placed->point) <= TIP_RADIUS))
            return placed;
    }
    return NULL;
}

static const SxNoteAxes *
find_axes(SxPlotTools *self, SxPoint point)
{
    const SxRaster *raster = get_raster(self);

    for (guint i = 0; raster && i < raster->notes->axes->len; i++) {
        const SxNoteAxes *axes = &g_array_index(raster->notes->axes, SxNoteAxes, i);

        if (sx_frame_holds(&axes->frame, point, 0))
            return axes;
    }
    return NULL;
}

static SxPoint
on_canvas(SxPlotTools *self, double x, double y)
{
    const SxRaster *raster = sx_plot_widget_get_raster(self->widget);

    return raster ? (SxPoint){x / raster->zoom, y / raster->zoom} : (SxPoint){x, y};
}

/* In space a point of the canvas leaves the depth open, unless an equilibrium stands there. */
static void
locate(SxPlotTools *self, const SxNoteAxes *axes, SxPoint point, SxNote *note)
{
    const SxRaster *raster = get_raster(self);

    sx_note_axes_locate(axes, point, note);
    if (!raster || raster->plot != SX_PLOT_SPACE || axes->count < 3)
        return;

    g_autoptr(SxSpace) space = sx_raster_space_new(raster);
    for (guint i = 0; i < sx_count(raster->portrait->equilibria); i++) {
        const SxEquilibrium *equilibrium = raster->portrait->equilibria->pdata[i];
        SxPoint3 place = sx_space_place(space, 0, equilibrium->state, NULL);

        if (sx_point_distance(sx_space_project(space, place).at, point) <= PICK_RADIUS)
            sx_note_axes_assign(axes, place.along, note);
    }
}

static void
edit_note(SxPlotTools *self, guint index)
{
    sx_note_form_present(GTK_WIDGET(self->widget), self->session, index,
                         &sx_session_get_document(self->session)->notes[index]);
}

static void
on_drag_begin(GtkGesture *gesture, double x, double y, SxPlotTools *self)
{
    const SxPlacedNote *placed = find_note(self, on_canvas(self, x, y), &self->by_tip);

    gtk_gesture_set_state(gesture, placed ? GTK_EVENT_SEQUENCE_CLAIMED : GTK_EVENT_SEQUENCE_DENIED);
    if (!placed)
        return;
    self->held = *placed;
    self->holding = TRUE;
    sx_session_begin_gesture(self->session);
}

/* A note without an arrow moves as a whole. With one, its text and its tip move apart. */
static void
on_drag_update(SxPlotTools *self, double dx, double dy)
{
    const SxDocument *document = sx_session_get_document(self->session);
    SxPoint shift = on_canvas(self, dx, dy), point = self->held.point;
    SxRect box = self->held.box;
    SxPoint middle = {box.x + box.width / 2, box.y + box.height / 2};

    if (!self->holding || !get_raster(self) || self->held.index >= document->n_notes ||
        hypot(shift.x, shift.y) < DRAG_THRESHOLD)
        return;

    SxNote note = document->notes[self->held.index];
    SxPoint *moved = self->by_tip ? &point : &middle;

    *moved = (SxPoint){moved->x + shift.x, moved->y + shift.y};
    point = note.arrow ? point : middle;
    if (self->by_tip || !note.arrow)
        locate(self, &self->held.axes, point, &note);
    note.has_offset = TRUE;
    note.offset[0] = round(middle.x - point.x) + 0;
    note.offset[1] = round(point.y - middle.y) + 0;
    sx_session_apply(self->session, sx_edit_set_note(document, self->held.index, &note));
}

static void
let_go(SxPlotTools *self)
{
    if (self->holding)
        sx_session_end_gesture(self->session);
    self->holding = FALSE;
}

static void
on_note_action(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    SxPlotTools *self = data;
    gboolean by_tip;
    const SxPlacedNote *placed = find_note(self, self->menu_point, &by_tip);

    if (placed && g_str_equal(g_action_get_name(G_ACTION(action)), "edit-note"))
        edit_note(self, placed->index);
    else if (placed)
        sx_session_apply(self->session, sx_edit_set_note(sx_session_get_document(self->session),
                                                         placed->index, NULL));
}

static void
add_note(SxPlotTools *self)
{
    const SxNoteAxes *axes = find_axes(self, self->menu_point);
    SxNote note = {.has_offset = TRUE};

    if (!axes)
        return;
    locate(self, axes, self->menu_point, &note);
    sx_note_form_present(GTK_WIDGET(self->widget), self->session, G_MAXUINT, &note);
}

/* By the even–odd rule, as the shape is filled. */
static gboolean
is_inside(const SxRegionShape *shape, SxPoint point)
{
    gboolean inside = FALSE;

    for (guint i = 0; i < sx_count(shape->outline); i++) {
        const GArray *curve = shape->outline->pdata[i];

        for (guint k = 0; k < curve->len; k++) {
            SxPoint a = g_array_index(curve, SxPoint, k);
            SxPoint b = g_array_index(curve, SxPoint, (k + 1) % curve->len);

            if ((a.y > point.y) != (b.y > point.y) &&
                point.x < a.x + (b.x - a.x) * (point.y - a.y) / (b.y - a.y))
                inside = !inside;
        }
    }
    return inside;
}

static gboolean
find_line(const SxRaster *raster, SxLayerSet shown, SxPoint point, SxStyleTarget *target)
{
    const SxPortrait *portrait = raster->portrait;

    for (guint i = 0; shown.has[SX_LAYER_NULLCLINES] && i < sx_count(portrait->nullclines); i++) {
        const SxNullcline *nullcline = portrait->nullclines->pdata[i];

        *target = (SxStyleTarget){SX_LAYER_NULLCLINES, (int)nullcline->variable};
        if (sx_curves_distance(nullcline->curves, &raster->axes, point) <= PICK_RADIUS)
            return TRUE;
    }
    for (guint i = 0; shown.has[SX_LAYER_CONTOURS] && i < sx_count(portrait->levels); i++) {
        const SxLevel *level = portrait->levels->pdata[i];

        *target = (SxStyleTarget){SX_LAYER_CONTOURS, (int)level->contour};
        if (sx_curves_distance(level->curves, &raster->axes, point) <= PICK_RADIUS)
            return TRUE;
    }
    return FALSE;
}

static gboolean
find_shading(const SxPortrait *portrait, SxLayerSet shown, SxPoint point, SxStyleTarget *target)
{
    const GPtrArray *basins = portrait->basins ? portrait->basins->basins : NULL;

    for (guint i = 0; shown.has[SX_LAYER_REGIONS] && i < sx_count(portrait->regions); i++) {
        *target = (SxStyleTarget){SX_LAYER_REGIONS, (int)i};
        if (is_inside(portrait->regions->pdata[i], point))
            return TRUE;
    }
    for (guint i = 0; shown.has[SX_LAYER_BASINS] && i < sx_count(basins); i++) {
        const SxBasin *basin = basins->pdata[i];

        *target = (SxStyleTarget){SX_LAYER_BASINS, (int)basin->number};
        if (basin->attractor->kind != SX_ATTRACTOR_UNDECIDED && is_inside(&basin->shape, point))
            return TRUE;
    }
    *target = (SxStyleTarget){SX_LAYER_DENSITY, SX_WHOLE_LAYER};
    return shown.has[SX_LAYER_DENSITY] && portrait->density;
}

/* A line under the pointer, or else what is selected, or else the shading there, or else what the
 * plot mainly shows. */
static SxStyleTarget
find_target(SxPlotTools *self, const SxRaster *raster)
{
    const SxPortrait *portrait = raster->portrait;
    SxLayerSet shown = sx_document_get_layers(sx_document_of(portrait->system));
    SxItem item = sx_selection_get_selected(sx_session_get_selection(self->session));
    SxFrame frame = sx_raster_get_frame(raster);
    SxPoint point =
        sx_plane_from_pixel(&raster->axes, (SxPoint){self->menu_point.x - frame.area.x,
                                                     self->menu_point.y - frame.area.y});
    gboolean flat = raster->plot == SX_PLOT_PHASE;
    SxStyleTarget target;

    if (self->plot == SX_PLOT_GRAPH)
        return (SxStyleTarget){SX_LAYER_GRAPH, 0};
    if (self->plot == SX_PLOT_TIME && item.kind != SX_ITEM_ORBIT)
        return (SxStyleTarget){SX_LAYER_NULLCLINES, 0};
    if (self->plot != SX_PLOT_PHASE && self->plot != SX_PLOT_TIME)
        return (SxStyleTarget){SX_LAYER_EQUILIBRIA, SX_WHOLE_LAYER};
    if (flat && find_line(raster, shown, point, &target))
        return target;
    if (item.kind == SX_ITEM_CYCLE && item.index < sx_count(portrait->cycles))
        return (SxStyleTarget){SX_LAYER_CYCLES,
                               ((const SxCycle *)portrait->cycles->pdata[item.index])->stable};
    if (item.kind == SX_ITEM_NONE && flat && find_shading(portrait, shown, point, &target))
        return target;
    return (SxStyleTarget){item.kind == SX_ITEM_EQUILIBRIUM ? SX_LAYER_EQUILIBRIA : SX_LAYER_ORBITS,
                           item.kind == SX_ITEM_ORBIT ? (int)item.index : SX_WHOLE_LAYER};
}

static void
choose_style(SxPlotTools *self)
{
    if (get_raster(self))
        sx_style_form_present(GTK_WIDGET(self->widget), self->session,
                              find_target(self, get_raster(self)));
}

static void
add_to_figure(SxPlotTools *self)
{
    const SxDocument *document = sx_session_get_document(self->session);
    SxItem item = sx_selection_get_selected(sx_session_get_selection(self->session));
    SxSheetPanel panel = {self->plot};

    if (self->plot == SX_PLOT_TIME) {
        panel.orbit = item.kind == SX_ITEM_ORBIT ? item.index + 1 : 0;
        panel.cycle = item.kind == SX_ITEM_CYCLE ? item.index + 1 : 0;
    }
    if (document && sx_session_apply(self->session, sx_edit_add_panel(document, panel)))
        gtk_widget_activate_action(GTK_WIDGET(self->widget), "win.show-sheet", NULL);
}

static void
sx_plot_tools_finalize(GObject *object)
{
    g_object_unref(SX_PLOT_TOOLS(object)->actions);
    G_OBJECT_CLASS(sx_plot_tools_parent_class)->finalize(object);
}

static void
sx_plot_tools_class_init(SxPlotToolsClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = sx_plot_tools_finalize;
}

static void
sx_plot_tools_init(SxPlotTools *self)
{
    static const GActionEntry entries[] = {{"edit-note", on_note_action},
                                           {"remove-note", on_note_action}};

    self->actions = g_simple_action_group_new();
    g_action_map_add_action_entries(G_ACTION_MAP(self->actions), entries, G_N_ELEMENTS(entries),
                                    self);
    sx_action_add(self->actions, "add-note", add_note, self);
    sx_action_add(self->actions, "style", choose_style, self);
    sx_action_add(self->actions, "add-to-figure", add_to_figure, self);
}

SxPlotTools *
sx_plot_tools_attach(GtkWidget *host, SxPlotWidget *widget, SxSession *session, SxPlot plot)
{
    SxPlotTools *self = g_object_new(SX_TYPE_PLOT_TOOLS, NULL);
    GtkGesture *drag = gtk_gesture_drag_new();

    self->session = sx_session_keep_for(session, self);
    self->widget = widget;
    self->plot = plot;
    g_object_set_data_full(G_OBJECT(host), "sx-plot-tools", self, g_object_unref);
    gtk_widget_insert_action_group(host, "plot", G_ACTION_GROUP(self->actions));

    /* A note takes a press before the plot under it does. */
    gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(drag), GTK_PHASE_CAPTURE);
    g_signal_connect_object(drag, "drag-begin", G_CALLBACK(on_drag_begin), self, 0);
    sx_signal_connect(drag, "drag-update", on_drag_update, self);
    sx_signal_connect(drag, "drag-end", let_go, self);
    sx_signal_connect(drag, "cancel", let_go, self);
    gtk_widget_add_controller(gtk_widget_get_parent(GTK_WIDGET(widget)),
                              GTK_EVENT_CONTROLLER(drag));
    return self;
}

GMenuModel *
sx_plot_tools_new_menu(void)
{
    const char *const items[][2] = {
        {_("Add a _Note Here…"), "plot.add-note"},   {_("_Edit Note…"), "plot.edit-note"},
        {_("Remove _Note"), "plot.remove-note"},     {_("St_yle…"), "plot.style"},
        {_("Add to Fi_gure"), "plot.add-to-figure"},
    };
    GMenu *menu = g_menu_new();

    for (gsize i = 0; i < G_N_ELEMENTS(items); i++) {
        g_autoptr(GMenuItem) item = g_menu_item_new(items[i][0], items[i][1]);

        g_menu_item_set_attribute(item, "hidden-when", "s", "action-disabled");
        g_menu_append_item(menu, item);
    }
    return G_MENU_MODEL(menu);
}

static void
enable(SxPlotTools *self, const char *name, gboolean enabled)
{
    g_simple_action_set_enabled(
        G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self->actions), name)), enabled);
}

void
sx_plot_tools_point_at(SxPlotTools *self, SxPoint place)
{
    gboolean by_tip;

    self->menu_point = on_canvas(self, place.x, place.y);

    gboolean on_note = find_note(self, self->menu_point, &by_tip) != NULL;
    enable(self, "add-note", !on_note && find_axes(self, self->menu_point));
    enable(self, "edit-note", on_note);
    enable(self, "remove-note", on_note);
}
