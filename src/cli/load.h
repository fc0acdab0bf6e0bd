/* From a command's FILE and options to its document. An option changes the text just as the window
 * would, so `convert` prints what the other commands compute with. */
#pragma once

#include "analysis/search.h"
#include "cli/options.h"
#include "lang/document.h"

/* Whether @name is a file or a model in the gallery. A file comes first. */
gboolean sx_load_can_find(const char *name);
GPtrArray *sx_load_gallery_names(void);

/* These fail with a G_OPTION_ERROR or an SX_SOURCE_ERROR. */
SxDocument *sx_load_document(const SxOptions *options, GError **error);
SxSystem *sx_load_compile(const SxOptions *options, SxDocument *document, GError **error);
SxSystem *sx_load_system(const SxOptions *options, GError **error); /* both of those */

/* The same without the search for automatic ranges, which orbits do not need. */
SxSystem *sx_load_system_for_orbits(const SxOptions *options, GError **error);

/* If @error points into @document, this puts the file, line and column before its message. */
void sx_load_add_place(const SxOptions *options, const SxDocument *document, GError **error);

/* Replaces @document by that of @text, which it frees. An error names the @option. */
gboolean sx_load_revise(SxDocument **document, const char *option, char *text, GError **error);

/* These replace @document by one whose `diagram` or `regimes` statement follows --param P or
 * --params P,Q. If that is NULL, the document must have made the choice, or leave none. */
gboolean sx_load_choose_diagram(SxDocument **document, const char *name, GError **error);
gboolean sx_load_choose_regimes(SxDocument **document, const char *names, GError **error);

/* Likewise for `fit`, from --params and --scale. */
gboolean sx_load_choose_fit(SxDocument **document, const char *names, const char *scale,
                            GError **error);

/* Over the box, as hard as the options say. */
SxSearch sx_load_search(const SxOptions *options, SxSystem *system);
