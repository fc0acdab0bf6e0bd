#include "app/views/axes-menu.h"

#include "app/document/viewport.h"

#include <glib/gi18n.h>

static guint
vertical_axis(SxSession *session)
{
    return sx_viewport_find_axis(sx_session_get_document(session), TRUE);
}

static void
choose_horizontal(SxSession *session, guint coordinate)
{
    sx_viewport_set_coordinate(session, 0, coordinate);
}

static void
choose_vertical(SxSession *session, guint coordinate)
{
    sx_viewport_set_coordinate(session, vertical_axis(session), coordinate);
}

static void
choose_horizontal_log(SxSession *session, guint log)
{
    sx_viewport_set_log(session, 0, log != 0);
}

static void
choose_vertical_log(SxSession *session, guint log)
{
    sx_viewport_set_log(session, vertical_axis(session), log != 0);
}

static void
choose_third(SxSession *session, guint coordinate)
{
    sx_viewport_set_coordinate(session, 2, coordinate);
}

static void
choose_third_log(SxSession *session, guint log)
{
    sx_viewport_set_log(session, 2, log != 0);
}

static void
add_axis(SxChoiceMenu *menu, const char *title, const SxViewAxis *axis, SxChoose choose,
         SxChoose choose_log)
{
    sx_choice_menu_begin_section(menu, title);
    sx_choice_menu_add_coordinates(menu, axis->coordinate, choose);
    sx_choice_menu_add_log(menu, axis->log, choose_log);
}

void
sx_axes_menu_fill(SxChoiceMenu *menu, const SxDocument *document)
{
    const char *const kinds[] = {_("Against Time"), _("Plane"), _("Three Dimensions")};
    guint count = document->portrait->n_view_axes;
    guint most =
        MIN(G_N_ELEMENTS(kinds), document->model.n_variables + document->model.n_quantities);

    sx_choice_menu_begin_section(menu, NULL);
    for (guint n = 1; most > 1 && n <= most; n++)
        sx_choice_menu_add_option(
            menu, (SxChoice){kinds[n - 1], NULL, n == count, sx_viewport_set_axis_count, n});
    if (count > 1)
        add_axis(menu, count == 3 ? _("First Axis") : _("Horizontal Axis"),
                 &document->portrait->view[0], choose_horizontal, choose_horizontal_log);
    add_axis(menu, count == 3 ? _("Second Axis") : _("Vertical Axis"),
             &document->portrait->view[sx_viewport_find_axis(document, TRUE)], choose_vertical,
             choose_vertical_log);
    if (count == 3)
        add_axis(menu, _("Vertical Axis"), &document->portrait->view[2], choose_third,
                 choose_third_log);
}
