/* A document's text as it was opened or last saved, and where that is kept. */
#pragma once

#include <gio/gio.h>

typedef struct {
    char *text;
    GFile *file;   /* where it is saved; NULL if nowhere yet */
    char *stem;    /* without a file, the name of the gallery model or import that it came from */
    guint n_notes; /* on the conversion of a foreign model; they stand in the text */
} SxProvenance;

/* An .ode or SBML file is converted, and a figure gives the document that it carries. Neither
 * becomes the file, since saving would replace it. Errors name the file. */
gboolean sx_provenance_read(SxProvenance *self, GFile *file, GError **error);

/* Its text, with the values that the files of its tables have now. Errors name the file. */
char *sx_provenance_read_tables(const SxProvenance *self, GError **error);

void sx_provenance_clear(SxProvenance *self);

/* The last part of its path, fit to be shown. */
char *sx_file_dup_display_name(GFile *file);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SxProvenance, sx_provenance_clear)
