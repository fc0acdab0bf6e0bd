/* Changes to the model itself, for forms that ask no knowledge of the language. Formulas are as the
 * user types them, so the new text may fail to parse. */
#pragma once

#include "lang/document.h"

/* A getter gives "" where there is none, and NULL where only the editor can change it: in an
 * indexed family, or for noise of several terms. Its setter must not be called then. Setting ""
 * takes the formula away. */

/* The level in `extinct x below …`. */
char *sx_edit_get_threshold(const SxDocument *document, guint variable);
char *sx_edit_set_threshold(const SxDocument *document, guint variable, const char *formula);

/* The g of dx = f dt + g dW. An equation that gains one gets a Brownian motion of its own. */
char *sx_edit_get_noise(const SxDocument *document, guint variable);
char *sx_edit_set_noise(const SxDocument *document, guint variable, const char *formula);

/* These take and give plain text. */
char *sx_edit_get_title(const SxDocument *document);
char *sx_edit_set_title(const SxDocument *document, const char *title);
char *sx_edit_get_label(const SxDocument *document, guint variable);
char *sx_edit_set_label(const SxDocument *document, guint variable, const char *label);

/* Takes away the range of each variable that is @chosen, and of the rest of its family. */
char *sx_edit_remove_ranges(const SxDocument *document, const gboolean *chosen);

/* Whether the document declares @name, as whatever kind of thing. */
gboolean sx_document_has_name(const SxDocument *document, const char *name);

/* Adds a `param` line. @text need not parse, since it may already use the name. */
char *sx_edit_add_parameter(const char *text, const SxParameter *parameter);
