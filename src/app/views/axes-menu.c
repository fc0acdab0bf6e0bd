#include "app/views/axes-menu.h"

#include "app/document/viewport.h"
#include "lang/edit/edit-appearance.h"

#include <glib/gi18n.h>

static void
choose_log(SxSession *session, guint axis, guint log)
{
    sx_viewport_set_log(session, axis, log != 0);
}

static void
choose_equal(SxSession *session, guint equal)
{
    const SxDocument *document = sx_session_get_document(session);

    sx_session_apply(session, sx_edit_set_scales(document, equal != 0, document->stacked_scales));
}

static void
add_axis(SxChoiceMenu *menu, const char *title, const SxDocument *document, guint axis)
{
    const SxViewAxis *view = &document->portrait->view[axis];

    sx_choice_menu_begin_section(menu, title);
    sx_choice_menu_add_coordinates(menu, axis, view->coordinate, sx_viewport_set_coordinate);
    sx_choice_menu_add_log(menu, axis, view->log, choose_log);
}

void
sx_axes_menu_fill(SxChoiceMenu *menu, const SxDocument *document)
{
    gboolean has_cobweb = document->model.is_map && document->model.n_variables == 1;
    const char *const kinds[] = {_("Against Time"), has_cobweb ? _("Cobweb") : _("Plane"),
                                 _("Three Dimensions")};
    guint count = document->portrait->n_view_axes;
    guint most =
        MIN(G_N_ELEMENTS(kinds), document->model.n_variables + document->model.n_quantities);

    most = MAX(most, has_cobweb ? 2 : 1);
    sx_choice_menu_begin_section(menu, NULL);
    for (guint n = 1; most > 1 && n <= most; n++)
        sx_choice_menu_add(
            menu, SX_CHOICE_OPTION,
            (SxChoice){kinds[n - 1], NULL, n == count, sx_viewport_set_axis_count, n});
    sx_choice_menu_begin_section(menu, NULL);
    sx_choice_menu_add_action(menu, _("_Limits…"), "win.view-limits");
    if (count == 2 && document->portrait->view[0].log == document->portrait->view[1].log)
        sx_choice_menu_add(menu, SX_CHOICE_SWITCH,
                           (SxChoice){_("Equal Scales"), NULL, document->equal_scales, choose_equal,
                                      !document->equal_scales});
    sx_choice_menu_add_action(menu, _("_Graph a Function…"), "win.graph");
    if (count > 1)
        add_axis(menu, count == 3 ? _("First Axis") : _("Horizontal Axis"), document, 0);
    add_axis(menu, count == 3 ? _("Second Axis") : _("Vertical Axis"), document,
             sx_viewport_find_axis(document, TRUE));
    if (count == 3)
        add_axis(menu, _("Vertical Axis"), document, 2);
}
