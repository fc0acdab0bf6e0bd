#include "io/import/xppaut/integrals.h"

#include "io/import/xppaut/substitution.h"
#include "io/import/xppaut/symbols.h"

#include <glib/gi18n.h>
#include <math.h>

#define SAME_KERNEL 1e-9

typedef struct {
    SxXppNode *kernel; /* either is NULL for 1 */
    SxXppNode *signal;
} Factors;

static SxXppNode *
or_one(SxXppImporter *self, SxXppNode *node, SxSpan span)
{
    return node ? node : sx_xpp_node_number(self, span, 1);
}

/* The factors of @node that hold t go to the kernel, and the others to the signal. */
static void
sort_factors(SxXppImporter *self, SxXppNode *node, SxOp op, Factors *factors)
{
    if (op == SX_OP_MULTIPLY &&
        (sx_xpp_node_is_op(node, SX_OP_MULTIPLY) || sx_xpp_node_is_op(node, SX_OP_DIVIDE))) {
        sort_factors(self, node->operands[0], op, factors);
        sort_factors(self, node->operands[1], node->op, factors);
        return;
    }

    SxXppNode **own =
        sx_xpp_node_count(node, SX_XPP_NODE_TIME) > 0 ? &factors->kernel : &factors->signal;
    *own = !*own && op == SX_OP_MULTIPLY
               ? node
               : sx_xpp_node_op(self, op, or_one(self, *own, node->span), node);
}

/* @node with @value for t'. A 0 is left out of sums, so that t − t' becomes t. */
static SxXppNode *
replace_earlier(SxXppImporter *self, SxXppNode *node, SxXppNode *value)
{
    if (node->kind == SX_XPP_NODE_EARLIER)
        return value;

    g_autofree SxXppNode **operands = g_new0(SxXppNode *, node->n_operands + 2);
    for (guint i = 0; i < node->n_operands; i++)
        operands[i] = replace_earlier(self, node->operands[i], value);
    if (sx_xpp_node_is_op(node, SX_OP_SUBTRACT) && sx_xpp_node_is_number(operands[1], 0))
        return operands[0];
    if (sx_xpp_node_is_op(node, SX_OP_SUBTRACT) && sx_xpp_node_is_number(operands[0], 0))
        return sx_xpp_node_op(self, SX_OP_NEGATE, operands[1], NULL);
    return sx_xpp_node_new(self, *node, operands, node->n_operands);
}

static double
kernel_at(SxXppImporter *self, SxXppNode *kernel, double earlier, double age)
{
    return sx_xpp_evaluate_at(
        self, replace_earlier(self, kernel, sx_xpp_node_number(self, kernel->span, earlier)),
        earlier + age);
}

/* By samples on several scales, with the file's parameters. */
static gboolean
depends_on_age_alone(SxXppImporter *self, SxXppNode *kernel)
{
    static const double ages[] = {0.0013, 0.071, 0.83, 5.9, 113};

    for (guint i = 0; i < G_N_ELEMENTS(ages); i++) {
        double first = kernel_at(self, kernel, 0, ages[i]);
        double later = kernel_at(self, kernel, ages[i] * G_PI_4, ages[i]);

        if (first != later && !(fabs(first - later) <= SAME_KERNEL * fabs(first)))
            return FALSE;
    }
    return TRUE;
}

static Factors
split_integrand(SxXppImporter *self, SxXppNode *integrand)
{
    SxSpan span = integrand->span;
    Factors factors = {NULL};

    sort_factors(self, integrand, SX_OP_MULTIPLY, &factors);
    factors = (Factors){or_one(self, factors.kernel, span), or_one(self, factors.signal, span)};
    if (!depends_on_age_alone(self, factors.kernel))
        sx_xpp_refuse(self, span, _("Volterra integrals whose kernel is no function of t - t'"));

    SxXppNode *now = sx_xpp_node_new(self, (SxXppNode){SX_XPP_NODE_TIME, span}, NULL, 0);
    return (Factors){replace_earlier(self, factors.kernel, sx_xpp_node_number(self, span, 0)),
                     replace_earlier(self, factors.signal, now)};
}

SxXppNode *
sx_xpp_translate_integral(SxXppImporter *self, const SxXppNode *integral)
{
    SxXppNode *const *operands = integral->operands;
    Factors factors = integral->n_operands == 2 ? (Factors){operands[0], operands[1]}
                                                : split_integrand(self, operands[0]);

    if (integral->n_operands == 2 && (sx_xpp_node_count(operands[1], SX_XPP_NODE_TIME) > 0 ||
                                      sx_xpp_node_count(integral, SX_XPP_NODE_EARLIER) > 0))
        sx_xpp_refuse(self, integral->span,
                      _("convolutions with t' in them, or with t after the #"));

    /* The document wants a kernel written out. */
    factors.kernel =
        sx_xpp_substitute(&(SxXppSubstitution){self, NULL, SX_XPP_EXPAND_ALL}, factors.kernel);

    g_autofree char *name = g_strdup_printf("M%u", ++self->n_integrals);
    SxXppNode *quantity = sx_xpp_add_quantity(
        self, name,
        sx_xpp_node_new(self, (SxXppNode){SX_XPP_NODE_CALL, integral->span, .name = "convolve"},
                        (SxXppNode *[]){factors.kernel, factors.signal}, 2));
    if (self->n_integrals == 1)
        self->first_integral = quantity->symbol;
    return quantity;
}
