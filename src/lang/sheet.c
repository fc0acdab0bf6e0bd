#include "lang/sheet.h"

#include "lang/edit/rewrite.h"

#include <string.h>

static char *
apply_panel(const SxDocument *document, guint index, gboolean drops_sheet)
{
    SxPatch *patch = sx_patch_new(document->text);

    sx_rewrite_settings(patch, document, SX_PANEL_PRESET(index), document->sheet[index].fixed);
    if (drops_sheet)
        sx_rewrite_kind(patch, document, SX_SITE_PANEL, (char *[]){NULL});
    return sx_patch_finish(patch);
}

SxDocument *
sx_sheet_panel_load(const SxDocument *document, guint index, GError **error)
{
    g_return_val_if_fail(index < document->n_sheet_panels, NULL);

    g_autofree char *text = apply_panel(document, index, TRUE);
    return sx_document_parse(text, error);
}

/* Takes @parts, which may be NULL. */
static char *
write_panel(const SxSheetPanel *panel, char *parts)
{
    GString *line = g_string_new("panel ");

    g_string_append(line, sx_plot_name(panel->plot));
    if (panel->orbit > 0)
        g_string_append_printf(line, " orbit %u", panel->orbit);
    if (panel->cycle > 0)
        g_string_append_printf(line, " cycle %u", panel->cycle);
    if (panel->label)
        sx_write_text(g_string_append_c(line, ' '), panel->label);
    g_string_append(line, panel->fixed ? " fixed" : "");
    if (parts && *parts)
        g_string_append_printf(line, ": %s", parts);
    g_free(parts);
    return g_string_free(line, FALSE);
}

static char *
write_fixed(SxSheetPanel panel, const SxDocument *source)
{
    panel.fixed = TRUE;
    return write_panel(&panel, sx_write_settings(source));
}

char *
sx_edit_add_panel(const SxDocument *document, SxSheetPanel panel)
{
    g_autofree char *lines = write_fixed(panel, document);

    return sx_rewrite_append(document, SX_SITE_PANEL, lines);
}

char *
sx_edit_remove_panel(const SxDocument *document, guint index)
{
    g_return_val_if_fail(index < document->n_sheet_panels, NULL);
    return sx_rewrite_remove(document, SX_SITE_PANEL, index);
}

/* The panel's own parts, without comments; the patch keeps those. */
static char *
copy_parts(const SxDocument *document, guint index)
{
    const SxOutline *outline = sx_document_get_outline(document);
    GString *parts = g_string_new(NULL);

    for (guint i = 0; i < outline->n_sites; i++) {
        if (outline->sites[i].preset == SX_PANEL_PRESET(index)) {
            g_autofree char *part = sx_span_flatten(document->text, outline->sites[i].span);

            g_string_append_printf(parts, "%s%s", parts->len > 0 ? SX_PART_SEPARATOR : "", part);
        }
    }
    return g_string_free(parts, FALSE);
}

char *
sx_edit_swap_panels(const SxDocument *document, guint first, guint second)
{
    g_return_val_if_fail(first != second && MAX(first, second) < document->n_sheet_panels, NULL);

    SxPatch *patch = sx_patch_new(document->text);
    for (guint i = 0; i < 2; i++) {
        guint from = i == 0 ? first : second, to = i == 0 ? second : first;
        g_autofree char *lines = write_panel(&document->sheet[from], copy_parts(document, from));

        sx_patch_replace(patch, sx_find_site(document, SX_SITE_PANEL, to)->span, lines);
    }
    return sx_patch_finish(patch);
}

char *
sx_edit_label_panel(const SxDocument *document, guint index, const char *label)
{
    g_return_val_if_fail(index < document->n_sheet_panels, NULL);

    SxSheetPanel panel = document->sheet[index];
    panel.label = label;

    g_autofree char *lines = write_panel(&panel, copy_parts(document, index));
    return sx_rewrite_replace(document, SX_SITE_PANEL, index, lines);
}

char *
sx_edit_fix_panels(const SxDocument *document)
{
    SxPatch *patch = sx_patch_new(document->text);

    for (guint i = 0; i < document->n_sheet_panels; i++) {
        g_autoptr(SxDocument) own =
            document->sheet[i].fixed ? NULL : sx_sheet_panel_load(document, i, NULL);
        g_autofree char *lines = own ? write_fixed(document->sheet[i], own) : NULL;

        if (lines)
            sx_patch_replace(patch, sx_find_site(document, SX_SITE_PANEL, i)->span, lines);
    }
    return sx_patch_finish(patch);
}

/* A text that fails to parse on the way is returned as it is, so that the caller meets its error.
 */
char *
sx_edit_revive_panel(const SxDocument *document, guint index)
{
    g_return_val_if_fail(index < document->n_sheet_panels, NULL);

    g_autofree char *fixed_text = sx_edit_fix_panels(document);
    g_autoptr(SxDocument) fixed = sx_document_parse(fixed_text, NULL);
    if (!fixed)
        return g_steal_pointer(&fixed_text);

    g_autofree char *applied_text = apply_panel(fixed, index, FALSE);
    g_autoptr(SxDocument) applied = sx_document_parse(applied_text, NULL);
    if (!applied)
        return g_steal_pointer(&applied_text);

    SxSheetPanel panel = applied->sheet[index];
    panel.fixed = FALSE;

    g_autofree char *line = write_panel(&panel, NULL);
    return sx_rewrite_replace(applied, SX_SITE_PANEL, index, line);
}
