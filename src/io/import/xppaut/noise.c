#include "io/import/xppaut/noise.h"

#include "io/import/xppaut/uses.h"
#include "lang/capacity.h"

#include <glib/gi18n.h>

struct SxXppNoise {
    SxXppImporter *importer;
    GHashTable *noisy; /* the wieners, and the symbols that depend on one */
    guint depth;
};

/* A formula is split into terms: the drift, then a coefficient for each wiener that it has. */
typedef struct {
    const SxXppSymbol *wiener; /* NULL for the drift */
    SxXppNode *coefficient;
} Term;

static GArray *split(SxXppNoise *self, SxXppNode *node);

SxXppNoise *
sx_xpp_noise_new(SxXppImporter *importer)
{
    SxXppNoise *self = g_new0(SxXppNoise, 1);
    const GPtrArray *wieners = importer->symbols[SX_XPP_WIENER];

    self->importer = importer;
    self->noisy = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < wieners->len; i++)
        g_hash_table_add(self->noisy, wieners->pdata[i]);
    if (wieners->len > 0)
        sx_xpp_add_dependents(importer, self->noisy, 1U << SX_XPP_QUANTITY | 1U << SX_XPP_FUNCTION);
    return self;
}

void
sx_xpp_noise_free(SxXppNoise *self)
{
    g_hash_table_unref(self->noisy);
    g_free(self);
}

const SxXppNode *
sx_xpp_noise_find(const SxXppNoise *self, const SxXppNode *formula)
{
    return sx_xpp_find_use(formula, self->noisy);
}

static GArray *
single_term(const SxXppSymbol *wiener, SxXppNode *coefficient)
{
    Term term = {wiener, coefficient};

    return g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(Term)), &term, 1);
}

static gboolean
is_noise_free(const GArray *terms)
{
    return terms->len == 1 && !g_array_index(terms, Term, 0).wiener;
}

/* Adds @terms to @sum, or subtracts them. */
static void
combine(SxXppNoise *self, GArray *sum, SxOp op, const GArray *terms)
{
    for (guint i = 0; i < terms->len && !self->importer->error; i++) {
        Term term = g_array_index(terms, Term, i);
        guint k = 0;

        while (k < sum->len && g_array_index(sum, Term, k).wiener != term.wiener)
            k++;
        if (k < sum->len) {
            SxXppNode **coefficient = &g_array_index(sum, Term, k).coefficient;

            *coefficient = sx_xpp_node_op(self->importer, op, *coefficient, term.coefficient);
            continue;
        }
        if (op == SX_OP_SUBTRACT)
            term.coefficient = sx_xpp_node_op(self->importer, SX_OP_NEGATE, term.coefficient, NULL);
        g_array_insert_val(sum, term.wiener ? sum->len : 0, term);
    }
}

/* Multiplies or divides each term by @factor, which stands on the left if @leads. */
static void
scale(SxXppNoise *self, GArray *terms, SxOp op, SxXppNode *factor, gboolean leads)
{
    for (guint i = 0; i < terms->len; i++) {
        SxXppNode **coefficient = &g_array_index(terms, Term, i).coefficient;

        if (op == SX_OP_MULTIPLY && sx_xpp_node_is_number(*coefficient, 1))
            *coefficient = factor;
        else if (leads)
            *coefficient = sx_xpp_node_op(self->importer, op, factor, *coefficient);
        else
            *coefficient = sx_xpp_node_op(self->importer, op, *coefficient, factor);
    }
}

static GArray *
refuse_nonlinear(SxXppNoise *self, SxXppNode *node)
{
    sx_xpp_refuse(self->importer, node->span,
                  _("equations that are not plainly linear in their wiener terms"));
    return single_term(NULL, node);
}

static GArray *
split_binary(SxXppNoise *self, SxXppNode *node)
{
    g_autoptr(GArray) left = split(self, node->operands[0]);
    g_autoptr(GArray) right = split(self, node->operands[1]);

    if (is_noise_free(left) && is_noise_free(right))
        return single_term(NULL, node);

    if (node->op == SX_OP_ADD || node->op == SX_OP_SUBTRACT) {
        combine(self, left, node->op, right);
        return g_steal_pointer(&left);
    }
    if (is_noise_free(right)) {
        scale(self, left, node->op, node->operands[1], FALSE);
        return g_steal_pointer(&left);
    }
    if (is_noise_free(left) && node->op == SX_OP_MULTIPLY) {
        scale(self, right, node->op, node->operands[0], TRUE);
        return g_steal_pointer(&right);
    }
    return refuse_nonlinear(self, node);
}

static GArray *
split_node(SxXppNoise *self, SxXppNode *node)
{
    if (node->kind == SX_XPP_NODE_OP && node->op <= SX_OP_DIVIDE)
        return split_binary(self, node);
    if (!sx_xpp_noise_find(self, node))
        return single_term(NULL, node);

    if (sx_xpp_node_is_op(node, SX_OP_NEGATE)) {
        g_autoptr(GArray) terms = split(self, node->operands[0]);
        GArray *negated = g_array_new(FALSE, FALSE, sizeof(Term));

        combine(self, negated, SX_OP_SUBTRACT, terms);
        return negated;
    }
    if (node->kind == SX_XPP_NODE_SYMBOL && node->symbol->kind == SX_XPP_WIENER)
        return single_term(node->symbol, sx_xpp_node_number(self->importer, node->span, 1));
    if (node->kind == SX_XPP_NODE_SYMBOL && node->symbol->kind == SX_XPP_QUANTITY)
        return split(self, node->symbol->formula);
    return refuse_nonlinear(self, node);
}

static GArray *
split(SxXppNoise *self, SxXppNode *node)
{
    if (++self->depth > SX_MAX_DEPTH)
        sx_xpp_fail(self->importer, SX_SOURCE_ERROR_LIMIT, node->span,
                    _("these quantities go in a circle, or over %d operations feed one another"),
                    SX_MAX_DEPTH);

    GArray *terms = self->importer->error ? single_term(NULL, node) : split_node(self, node);
    self->depth--;
    return terms;
}

void
sx_xpp_noise_print(SxXppNoise *self, SxXppNode *rate, GString *out)
{
    g_autoptr(GArray) terms = split(self, rate);

    for (guint i = 0; i < terms->len && !self->importer->error; i++) {
        const Term *term = &g_array_index(terms, Term, i);
        gboolean is_plain = term->coefficient->n_operands == 0;

        g_string_append_printf(out, "%s%s", i > 0 ? " + " : "", is_plain ? "" : "(");
        sx_xpp_node_print(term->coefficient, out);
        g_string_append(out, is_plain ? "" : ")");
        if (term->wiener)
            g_string_append_printf(out, " dW%u", term->wiener->index + 1);
        else
            g_string_append(out, " dt");
    }
}
