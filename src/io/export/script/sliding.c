#include "io/export/script/sliding.h"

#include "integrate/flow.h"

#define MOST_STEPS 20000

static gboolean
may_jump(const SxExpr *expr)
{
    gboolean jumps = expr->kind == SX_EXPR_OP &&
                     ((expr->op >= SX_OP_LESS && expr->op <= SX_OP_IF) || expr->op == SX_OP_SIGN ||
                      expr->op == SX_OP_ABS || (expr->op >= SX_OP_FLOOR && expr->op <= SX_OP_HEAV));

    for (guint i = 0; !jumps && i < expr->n_operands; i++)
        jumps = may_jump(expr->operands[i]);
    return jumps;
}

static gboolean
on_step(guint orbit, const SxStep *step, gpointer slides)
{
    *(gboolean *)slides |= step->sliding;
    return !step->sliding;
}

gboolean
sx_script_orbit_slides(SxDocument *document, const double *start)
{
    const SxModel *model = &document->model;
    gboolean jumps = FALSE, slides = FALSE;

    for (guint i = 0; i < model->n_variables; i++)
        jumps |= may_jump(model->variables[i].rate);
    for (guint i = 0; i < model->n_quantities; i++)
        jumps |= may_jump(model->quantities[i].body);
    for (guint i = 0; i < model->n_functions; i++)
        jumps |= may_jump(model->functions[i].body);

    g_autoptr(SxSystem) system = jumps ? sx_document_compile(document, NULL) : NULL;
    if (!system)
        return FALSE;

    g_autoptr(SxFlow) flow = sx_flow_new(system, (SxFlowOptions){.max_steps = MOST_STEPS});
    sx_flow_run(flow, &(SxLaunch){start, 0, document->study.time}, 1, &(SxObserver){on_step},
                &slides, NULL);
    return slides;
}
