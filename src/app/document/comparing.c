#include "app/document/comparing.h"

#include "app/dialogs.h"
#include "app/document/provenance.h"
#include "io/import/data.h"
#include "lang/comparison.h"
#include "lang/edit/edit.h"

#include <glib/gi18n.h>

static void
remove_comparison(SxSession *session, guint index)
{
    sx_session_apply(session, sx_edit_remove_comparison(sx_session_get_document(session), index));
}

static void
remove_data(SxSession *session, guint index)
{
    sx_session_apply(session, sx_edit_remove_data(sx_session_get_document(session), index));
}

static void
add_removal(SxChoiceMenu *menu, const char *name, SxChoose remove, guint index)
{
    g_autofree char *label = g_strdup_printf(_("Remove “%s”"), name);

    sx_choice_menu_add(menu, SX_CHOICE_COMMAND,
                       (SxChoice){label, .choose = remove, .value = index});
}

void
sx_comparing_fill_menu(SxChoiceMenu *menu, const SxDocument *document)
{
    sx_choice_menu_begin_section(menu, NULL);
    sx_choice_menu_add_action(menu, _("_Pin the Orbits as a Ghost"), "plane.pin");
    sx_choice_menu_add_action(menu, _("_Overlay a Model…"), "win.overlay(false)");
    sx_choice_menu_add_action(menu, _("Overlay a Model on These _Sliders and Starts…"),
                              "win.overlay(true)");
    sx_choice_menu_add_action(menu, _("_Import Observations or Inputs…"), "win.import-data");
    sx_choice_menu_begin_section(menu, NULL);
    for (guint i = 0; i < document->n_comparisons; i++) {
        const SxComparison *comparison = &document->comparisons[i];
        const char *kind = comparison->ghost ? _("ghost") : _("overlay");

        add_removal(menu, comparison->label ? comparison->label : kind, remove_comparison, i);
    }
    for (guint i = 0; i < document->n_data_sets; i++) {
        const char *label = document->data_sets[i].label;

        add_removal(menu, label ? label : _("observations"), remove_data, i);
    }
}

gboolean
sx_comparing_apply(SxSession *session, char *edited_text, SxLayer layer)
{
    sx_session_begin_gesture(session);

    gboolean applied = sx_session_apply(session, edited_text);
    const SxDocument *document = sx_session_get_document(session);
    if (applied && !document->portrait->layers.has[layer])
        sx_session_apply(session, sx_edit_show_layer(document, layer, TRUE));
    sx_session_end_gesture(session);
    return applied;
}

void
sx_comparing_pin_ghost(SxSession *session)
{
    if (sx_comparing_apply(session, sx_edit_pin_ghost(sx_session_get_document(session)),
                           SX_LAYER_COMPARISONS))
        sx_session_show_message(session, _("Pinned. These orbits stay while the sliders move."));
}

static gboolean
shares_axes(const SxDocument *document, const SxDocument *other)
{
    gboolean shared = TRUE;

    for (guint i = 0; i < document->portrait->n_view_axes; i++) {
        const char *name =
            sx_model_coordinate_name(&document->model, document->portrait->view[i].coordinate);
        shared &= sx_document_find_coordinate(other, name) >= 0;
    }
    return shared;
}

void
sx_comparing_overlay(SxSession *session, GtkWindow *parent, GFile *file, gboolean linked)
{
    const SxDocument *document = sx_session_get_document(session);
    g_autofree char *name = sx_file_dup_display_name(file);
    g_autoptr(GError) error = NULL;
    g_auto(SxProvenance) source = {NULL};
    g_autofree char *filled = sx_provenance_read(&source, file, &error)
                                  ? sx_provenance_read_tables(&source, &error)
                                  : NULL;
    g_autoptr(SxDocument) other = filled ? sx_document_parse(filled, &error) : NULL;

    if (!other) {
        if (filled)
            sx_source_error_add_place(&error, name, filled);
        sx_dialogs_show_failure(parent, _("Could Not Overlay the Model"), error->message);
        return;
    }
    if (!document)
        return;

    gboolean shared = shares_axes(document, other);
    char *text = sx_edit_add_overlay(document, other->title ? other->title : name, other, linked);
    if (!sx_comparing_apply(session, text, SX_LAYER_COMPARISONS))
        return;
    if (!shared)
        sx_session_show_message(
            session, _("That model lacks the name of an axis, so it is not on this plane"));
    else if (!linked && other->study.n_starts == 0)
        sx_session_show_message(session, _("That model has no orbits to show"));
}
