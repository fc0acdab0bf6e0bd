/* What the edits share: finding, writing and replacing statements. Private to this folder. */
#pragma once

#include "base/number.h"
#include "lang/document-private.h"
#include "lang/edit/patch.h"

/* The next such statement after @previous, which is NULL at first. */
const SxSite *sx_next_site(const SxDocument *document, int preset, SxSiteKind kind,
                           const SxSite *previous);

const SxSite *sx_find_site(const SxDocument *document, SxSiteKind kind, guint index);

/* The statement on one line. Initial values are given as an `orbit` statement. */
char *sx_write_site(const SxDocument *document, const SxSite *site);

/* Puts @line in the statement's place; NULL removes it. */
void sx_rewrite_site(SxPatch *patch, const SxSite *site, const char *line);

/* Makes @lines the document's statements of one kind, in the places of those it has. */
void sx_rewrite_kind(SxPatch *patch, const SxDocument *document, SxSiteKind kind,
                     char *const *lines);

void sx_rewrite_add_lines(SxPatch *patch, const SxDocument *document, SxSiteKind kind,
                          const char *lines);

/* Takes @line; NULL removes the statements. */
char *sx_rewrite_only(const SxDocument *document, SxSiteKind kind, char *line);

char *sx_rewrite_append(const SxDocument *document, SxSiteKind kind, const char *lines);
char *sx_rewrite_replace(const SxDocument *document, SxSiteKind kind, guint index,
                         const char *lines);
char *sx_rewrite_remove(const SxDocument *document, SxSiteKind kind, guint index);

/* Applies a preset or a ghost. In edit-preset.c. */
char *sx_rewrite_variant(const SxDocument *document, int preset);

/* The same into a patch. If @whole, the settings that the preset lacks are removed. */
void sx_rewrite_settings(SxPatch *patch, const SxDocument *document, int preset, gboolean whole);

#define SX_PART_SEPARATOR ";\n    "

/* The document's values and settings, as the parts of a preset. */
char *sx_write_settings(const SxDocument *document);

/* Drops the styles of @count orbits, and renumbers those of later ones. In edit-appearance.c. */
void sx_rewrite_forget_orbits(SxPatch *patch, const SxDocument *document, guint first, guint count);

/* A value that stays the same stays as it was typed. */
void sx_rewrite_parameter(SxPatch *patch, const SxDocument *document, guint parameter, double value,
                          const char *text);

void sx_write_range(GString *line, SxRange range, SxNumberText (*format)(double));

char *sx_write_start(const SxModel *model, const double *state);

/* In quotes, on one line. */
void sx_write_text(GString *line, const char *text);

/* NULL for the adaptive scheme, which needs no statement. */
char *sx_write_method(SxMethod method);

char *sx_write_camera(SxCamera camera);
char *sx_write_number(const char *keyword, double value);

void sx_write_axis(GString *line, const char *name, const SxViewAxis *axis);

/* NULL if there are no axes. */
char *sx_write_view(const SxModel *model, const SxViewAxis *axes, guint n_axes);
