/* Finds circular definitions, and expressions too deep or too large to be walked.
 *
 * A depth-first search that measures each definition once. A call counts as its body on top of its
 * deepest argument, which may overestimate the depth but never misses any. */
#include "lang/parser/statement.h"

#include "lang/capacity.h"

#include <glib/gi18n.h>

typedef struct {
    gboolean entered;
    guint depth; /* 0 until it is known */
    guint n_operations;
} Extent;

typedef struct {
    SxParser *parser;
    Extent *quantities;
    Extent *functions;
    GPtrArray *path; /* the definitions being measured */
    guint n_operations;
    SxSpan root; /* where to point when a limit is passed */
} Measure;

static guint measure_expr(Measure *self, const SxExpr *expr, guint level);

static void
fail_circle(Measure *self, const SxDefinition *definition, SxSpan use)
{
    guint first = 0;
    g_ptr_array_find(self->path, definition, &first);

    g_autoptr(GString) circle = g_string_new(NULL);
    for (guint i = first; i < self->path->len; i++)
        g_string_append_printf(circle, "%s → ", ((SxDefinition *)self->path->pdata[i])->name);
    sx_parser_fail(self->parser, SX_SOURCE_ERROR_MEANING, use,
                   _("“%s” is defined in terms of itself: %s%s"), definition->name, circle->str,
                   definition->name);
}

/* These give the depth, or 0 on failure. */
static guint
measure_definition(Measure *self, gboolean function, guint index, SxSpan use, guint level)
{
    const SxDocument *document = self->parser->document;
    SxDefinition *definition =
        &(function ? document->model.functions : document->model.quantities)[index];
    Extent *extent = &(function ? self->functions : self->quantities)[index];

    if (extent->depth > 0) {
        /* A quantity is computed once, a function at each call. */
        self->n_operations += function ? extent->n_operations : 0;
        return extent->depth;
    }
    if (extent->entered) {
        fail_circle(self, definition, use);
        return 0;
    }

    guint before = self->n_operations;
    extent->entered = TRUE;
    g_ptr_array_add(self->path, definition);
    extent->depth = measure_expr(self, definition->body, level);
    g_ptr_array_remove_index(self->path, self->path->len - 1);
    if (definition->table) /* its formula is worked out at two knots */
        self->n_operations += self->n_operations - before;
    extent->n_operations = self->n_operations - before;
    return extent->depth;
}

static gboolean
check_limits(Measure *self, guint depth)
{
    if (depth > SX_MAX_DEPTH)
        return sx_parser_fail(
            self->parser, SX_SOURCE_ERROR_LIMIT, self->root,
            _("this chain of operations is too long: the limit is %d; group its terms in brackets"),
            SX_MAX_DEPTH);
    if (self->n_operations > SX_MAX_OPERATIONS)
        return sx_parser_fail(self->parser, SX_SOURCE_ERROR_LIMIT, self->root,
                              _("the model is too large once its functions are written out: the "
                                "limit is %d operations"),
                              SX_MAX_OPERATIONS);
    return TRUE;
}

static guint
measure_expr(Measure *self, const SxExpr *expr, guint level)
{
    self->n_operations++;
    if (!check_limits(self, level + 1))
        return 0;

    guint below = 0;
    for (guint i = 0; i < expr->n_operands; i++) {
        guint depth = measure_expr(self, expr->operands[i], level + 1);
        if (depth == 0)
            return 0;
        below = MAX(below, depth);
    }

    if (self->path && expr->kind == SX_EXPR_CALL && !sx_check_table_call(self->parser, expr))
        return 0;
    if (self->path && (expr->kind == SX_EXPR_CALL || expr->kind == SX_EXPR_QUANTITY)) {
        guint depth = measure_definition(self, expr->kind == SX_EXPR_CALL, expr->index, expr->span,
                                         level + 1);
        if (depth == 0)
            return 0;
        below += depth;
    }
    return check_limits(self, level + below + 1) ? below + 1 : 0;
}

static gboolean
measure_root(Measure *self, const SxExpr *expr)
{
    if (!expr)
        return TRUE;
    self->root = expr->span;
    return measure_expr(self, expr, 0) > 0;
}

static gboolean
measure_definitions(Measure *self, gboolean function, const SxDefinition *definitions, guint count)
{
    for (guint i = 0; i < count; i++) {
        self->root = definitions[i].body->span;
        if (measure_definition(self, function, i, self->root, 0) == 0 || !check_limits(self, 0))
            return FALSE;
    }
    return TRUE;
}

static gboolean
measure_event(Measure *self, const SxExpr *cause, const SxAssignment *effects, guint n_effects)
{
    gboolean fits = measure_root(self, cause);
    for (guint i = 0; fits && i < n_effects; i++)
        fits = measure_root(self, effects[i].value);
    return fits;
}

static gboolean
measure_variable(Measure *self, const SxVariable *variable)
{
    gboolean fits = measure_root(self, variable->rate) && measure_root(self, variable->threshold) &&
                    measure_root(self, variable->delay) && measure_root(self, variable->history);
    for (guint i = 0; fits && i < variable->n_noise; i++)
        fits = measure_root(self, variable->noise[i].coefficient);
    return fits;
}

gboolean
sx_parser_measure_alone(SxParser *self, const SxExpr *expr)
{
    Measure measure = {.parser = self, .n_operations = self->n_operations};
    gboolean fits = measure_root(&measure, expr);
    self->n_operations = measure.n_operations;
    return fits;
}

gboolean
sx_parser_spend(SxParser *self, guint n_operations, SxSpan span)
{
    self->n_operations += n_operations;
    return check_limits(
        &(Measure){.parser = self, .n_operations = self->n_operations, .root = span}, 0);
}

gboolean
sx_parser_measure_model(SxParser *self)
{
    const SxDocument *document = self->document;
    g_autofree Extent *quantities = g_new0(Extent, document->model.n_quantities);
    g_autofree Extent *functions = g_new0(Extent, document->model.n_functions);
    g_autoptr(GPtrArray) path = g_ptr_array_new();
    Measure measure = {self, quantities, functions, path};

    gboolean fits =
        measure_definitions(&measure, FALSE, document->model.quantities,
                            document->model.n_quantities) &&
        measure_definitions(&measure, TRUE, document->model.functions, document->model.n_functions);
    for (guint i = 0; fits && i < document->model.n_variables; i++)
        fits = measure_variable(&measure, &document->model.variables[i]);
    /* Algebraic equations close no circle, so they are measured apart from their unknowns. */
    for (guint i = 0; fits && i < document->model.n_quantities; i++) {
        const SxConstraint *constraint = document->model.quantities[i].constraint;
        SxExpr **sides = constraint ? constraint->sides + (gsize)2 * (i - constraint->first) : NULL;

        fits = !sides || (measure_root(&measure, sides[0]) && measure_root(&measure, sides[1]));
    }
    for (guint i = 0; fits && i < document->model.n_resets; i++) {
        const SxReset *reset = &document->model.resets[i];
        fits = measure_event(&measure, reset->condition, reset->assignments, reset->n_assignments);
    }
    for (guint i = 0; fits && i < document->model.n_jumps; i++) {
        const SxJump *jump = &document->model.jumps[i];
        fits = measure_event(&measure, jump->rate, jump->changes, jump->n_changes);
    }
    for (guint i = 0; fits && i < document->model.n_transitions; i++)
        fits = measure_root(&measure, document->model.transitions[i].rate);
    for (guint i = 0; fits && i < document->graph.n_formulas; i++)
        fits = measure_root(&measure, document->graph.formulas[i]);
    for (guint i = 0; fits && i < document->study.n_contours; i++)
        fits = measure_root(&measure, document->study.contours[i]);
    for (guint i = 0; fits && i < document->study.n_regions; i++)
        fits = measure_root(&measure, document->study.regions[i].condition);
    return fits && measure_root(&measure, document->portrait->section.formula) &&
           measure_root(&measure, document->study.lyapunov) &&
           measure_root(&measure, document->study.dulac) &&
           measure_root(&measure, document->study.passage);
}
