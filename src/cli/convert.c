#include "cli/command.h"
#include "cli/load.h"
#include "cli/output.h"
#include "lang/edit/edit.h"

#include <glib/gi18n.h>

static gboolean
run(const SxOptions *options, GError **error)
{
    g_autoptr(SxDocument) document = sx_load_document(options, error);
    g_autofree char *text = NULL;

    if (!document)
        return FALSE;
    text = sx_edit_stamp_version(document);
    return sx_output_print(text, error) &&
           (g_str_has_suffix(text, "\n") || sx_output_print("\n", error));
}

const SxCommand sx_command_convert = {
    .name = "convert",
    .summary = N_("Print the document as .phase text, with the options applied"),
    .example = "rosenzweig-macarthur --set K=2 > mine.phase",
    .reads_file = TRUE,
    .run = run,
};
