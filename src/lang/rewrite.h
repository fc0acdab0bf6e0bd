/* What the edits share: finding, writing and replacing statements. Private to this folder. */
#pragma once

#include "lang/number.h"
#include "lang/outline.h"
#include "lang/patch.h"

/* The next such statement after @previous, which is NULL at first. */
const SxSite *sx_next_site(const SxDocument *document, int preset, SxSiteKind kind,
                           const SxSite *previous);

/* New statements go below the last of their kind, else in the order of SxSiteKind among the other
 * settings, else at the end. */
void sx_rewrite_add(SxPatch *patch, const SxDocument *document, SxSiteKind kind, const char *lines);

/* Makes @lines the document's statements of one kind, in the places of those it has. */
void sx_rewrite_kind(SxPatch *patch, const SxDocument *document, SxSiteKind kind,
                     char *const *lines);

/* Takes @line; NULL removes the statements. */
char *sx_rewrite_only(const SxDocument *document, SxSiteKind kind, char *line);

/* A value that stays the same stays as it was typed. */
void sx_rewrite_parameter(SxPatch *patch, const SxDocument *document, guint parameter, double value,
                          const char *text);

void sx_write_range(GString *line, SxRange range, SxNumberText (*format)(double));

void sx_write_start(GString *line, const SxDocument *document, const double *state);

/* NULL for the adaptive scheme, which needs no statement. */
char *sx_write_method(SxMethod method);

char *sx_write_number(const char *keyword, double value);

void sx_write_axis(GString *line, const char *name, const SxViewAxis *axis);

/* NULL if there are no axes. */
char *sx_write_view(const SxDocument *document, const SxViewAxis *axes, guint n_axes);
