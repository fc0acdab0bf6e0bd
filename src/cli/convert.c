#include "cli/command.h"
#include "cli/load.h"
#include "cli/output.h"
#include "cli/usage.h"
#include "figure/math/latex-model.h"
#include "io/export/script/script.h"
#include "lang/edit/edit.h"

#include <glib/gi18n.h>

typedef struct {
    char *target;
} ConvertOptions;

static const SxOption own_options[] = {
    {"to", SX_OPTION_TEXT, offsetof(ConvertOptions, target),
     N_("The form: phase, latex, python, r or xppaut (phase)"), N_("FORM")},
    {NULL},
};

enum {
    TO_LATEX = SX_N_SCRIPT_LANGUAGES,
    TO_PHASE,
    N_TARGETS
};

static const char *const targets[N_TARGETS] = {
    [SX_SCRIPT_PYTHON] = "python", [SX_SCRIPT_R] = "r",  [SX_SCRIPT_XPPAUT] = "xppaut",
    [TO_LATEX] = "latex",          [TO_PHASE] = "phase",
};

static gboolean
run(const SxOptions *options, GError **error)
{
    const ConvertOptions *own = options->own;
    guint target = TO_PHASE;

    if (!sx_usage_read_choice("--to", own->target, targets, N_TARGETS, &target, error))
        return FALSE;

    g_autoptr(SxDocument) document = sx_load_document(options, error);
    g_autofree char *text = NULL;

    if (!document)
        return FALSE;
    text = target == TO_PHASE   ? sx_edit_stamp_version(document)
           : target == TO_LATEX ? sx_latex_write_model(&document->model)
                                : sx_script_export(document, target, error);
    return text && sx_output_print(text, error) &&
           (g_str_has_suffix(text, "\n") || sx_output_print("\n", error));
}

const SxCommand sx_command_convert = {
    .name = "convert",
    .summary = N_("Print the model as .phase text, as LaTeX or as a script"),
    .example = "rosenzweig-macarthur --set K=2 > mine.phase",
    .reads_file = TRUE,
    .options = own_options,
    .own_size = sizeof(ConvertOptions),
    .run = run,
};
