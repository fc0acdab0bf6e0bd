#include "app/panels/forms.h"

#include "lang/edit.h"

#include <glib/gi18n.h>

static char *
get_lyapunov(const SxDocument *document, guint variable)
{
    return sx_edit_get_lyapunov(document);
}

static char *
set_lyapunov(const SxDocument *document, guint variable, const char *formula)
{
    return sx_edit_set_lyapunov(document, formula);
}

static char *
label_lyapunov(const SxDocument *document, guint variable)
{
    return g_strdup("<i>V</i> =");
}

static char *
get_dulac(const SxDocument *document, guint variable)
{
    return sx_edit_get_dulac(document);
}

static char *
set_dulac(const SxDocument *document, guint variable, const char *formula)
{
    return sx_edit_set_dulac(document, formula);
}

static char *
label_dulac(const SxDocument *document, guint variable)
{
    return g_strdup("<i>B</i> =");
}

static SxLayerSet
candidate_layers(const SxDocument *document)
{
    return SX_LAYER_BIT(SX_LAYER_CANDIDATES);
}

static gboolean
is_planar_flow(const SxSystem *system)
{
    return sx_system_is_autonomous(system) && sx_system_get_dimension(system) == 2;
}

static const SxFormulaKind lyapunov = {get_lyapunov, set_lyapunov, label_lyapunov, candidate_layers,
                                       N_("a Lyapunov candidate")};
static const SxFormulaKind dulac = {get_dulac, set_dulac, label_dulac, candidate_layers,
                                    N_("a Dulac candidate")};

const SxFormPlan sx_candidates_form = {
    .title = N_("Lyapunov and Dulac Tests"),
    .hint = N_("Shades where <i>V</i> falls along the flow, and where div(<i>B f</i>) has which sign."),
    .applies = is_planar_flow,
    .kinds = {&lyapunov, &dulac},
};
