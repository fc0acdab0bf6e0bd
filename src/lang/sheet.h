/* The panels of a document's sheet: their own documents, and the edits that add, move and remove
 * them. A panel is fixed, with a copy of the settings that the document had, or live, when it shows
 * those that the document has now. */
#pragma once

#include "lang/document.h"

/* The document with the settings of that panel, and no sheet. Fails with an SX_SOURCE_ERROR. */
SxDocument *sx_sheet_panel_load(const SxDocument *document, guint index, GError **error);

/* Adds a fixed panel with the document's present values and settings. */
char *sx_edit_add_panel(const SxDocument *document, SxSheetPanel panel);

char *sx_edit_remove_panel(const SxDocument *document, guint index);
char *sx_edit_swap_panels(const SxDocument *document, guint first, guint second);

/* NULL for none. */
char *sx_edit_label_panel(const SxDocument *document, guint index, const char *label);

/* Makes every panel fixed, as it looks now. */
char *sx_edit_fix_panels(const SxDocument *document);

/* Gives the document that panel's values and settings, and makes it the only live one. */
char *sx_edit_revive_panel(const SxDocument *document, guint index);
