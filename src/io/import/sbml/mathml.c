/* libSBML's trees of MathML, as formulas of the document's own operations. */
#include "io/import/sbml/importer.h"

#include <glib/gi18n.h>
#include <math.h>

typedef enum {
    PLAIN,
    RECIPROCAL,    /* sec x is 1/cos x */
    OF_RECIPROCAL, /* arcsec x is acos(1/x) */
    PAIR,
    FOLD,  /* of any number of operands */
    CHAIN, /* a < b < c */
} Form;

typedef struct {
    ASTNodeType_t type;
    SxOp op;
    Form form;
    double empty; /* the value of a fold without operands */
} Operation;

static const Operation operations[] = {
    {AST_PLUS, SX_OP_ADD, FOLD, 0},
    {AST_TIMES, SX_OP_MULTIPLY, FOLD, 1},
    {AST_LOGICAL_AND, SX_OP_AND, FOLD, 1},
    {AST_LOGICAL_OR, SX_OP_OR, FOLD, 0},
    {AST_FUNCTION_MIN, SX_OP_MIN, FOLD, INFINITY},
    {AST_FUNCTION_MAX, SX_OP_MAX, FOLD, -INFINITY},
    {AST_MINUS, SX_OP_SUBTRACT, PAIR},
    {AST_DIVIDE, SX_OP_DIVIDE, PAIR},
    {AST_POWER, SX_OP_POWER, PAIR},
    {AST_FUNCTION_POWER, SX_OP_POWER, PAIR},
    {AST_RELATIONAL_NEQ, SX_OP_NOT_EQUAL, PAIR},
    {AST_RELATIONAL_EQ, SX_OP_EQUAL, CHAIN},
    {AST_RELATIONAL_GEQ, SX_OP_GREATER_EQUAL, CHAIN},
    {AST_RELATIONAL_GT, SX_OP_GREATER, CHAIN},
    {AST_RELATIONAL_LEQ, SX_OP_LESS_EQUAL, CHAIN},
    {AST_RELATIONAL_LT, SX_OP_LESS, CHAIN},
    {AST_MINUS, SX_OP_NEGATE},
    {AST_LOGICAL_NOT, SX_OP_NOT},
    {AST_FUNCTION_ABS, SX_OP_ABS},
    {AST_FUNCTION_CEILING, SX_OP_CEIL},
    {AST_FUNCTION_FLOOR, SX_OP_FLOOR},
    {AST_FUNCTION_EXP, SX_OP_EXP},
    {AST_FUNCTION_LN, SX_OP_LN},
    {AST_FUNCTION_LOG, SX_OP_LOG10},
    {AST_FUNCTION_ROOT, SX_OP_SQRT},
    {AST_FUNCTION_SIN, SX_OP_SIN},
    {AST_FUNCTION_COS, SX_OP_COS},
    {AST_FUNCTION_TAN, SX_OP_TAN},
    {AST_FUNCTION_SINH, SX_OP_SINH},
    {AST_FUNCTION_COSH, SX_OP_COSH},
    {AST_FUNCTION_TANH, SX_OP_TANH},
    {AST_FUNCTION_ARCSIN, SX_OP_ASIN},
    {AST_FUNCTION_ARCCOS, SX_OP_ACOS},
    {AST_FUNCTION_ARCTAN, SX_OP_ATAN},
    {AST_FUNCTION_ARCSINH, SX_OP_ASINH},
    {AST_FUNCTION_ARCCOSH, SX_OP_ACOSH},
    {AST_FUNCTION_ARCTANH, SX_OP_ATANH},
    {AST_FUNCTION_CSC, SX_OP_SIN, RECIPROCAL},
    {AST_FUNCTION_SEC, SX_OP_COS, RECIPROCAL},
    {AST_FUNCTION_COT, SX_OP_TAN, RECIPROCAL},
    {AST_FUNCTION_CSCH, SX_OP_SINH, RECIPROCAL},
    {AST_FUNCTION_SECH, SX_OP_COSH, RECIPROCAL},
    {AST_FUNCTION_COTH, SX_OP_TANH, RECIPROCAL},
    {AST_FUNCTION_ARCCSC, SX_OP_ASIN, OF_RECIPROCAL},
    {AST_FUNCTION_ARCSEC, SX_OP_ACOS, OF_RECIPROCAL},
    {AST_FUNCTION_ARCCOT, SX_OP_ATAN, OF_RECIPROCAL},
    {AST_FUNCTION_ARCCSCH, SX_OP_ASINH, OF_RECIPROCAL},
    {AST_FUNCTION_ARCSECH, SX_OP_ACOSH, OF_RECIPROCAL},
    {AST_FUNCTION_ARCCOTH, SX_OP_ATANH, OF_RECIPROCAL},
};

static SxSbmlTerm *
invert(SxSbmlImporter *self, SxSbmlTerm *term)
{
    return sx_sbml_op(self, SX_OP_DIVIDE, sx_sbml_number(self, 1), term);
}

/* NULL if it does not take so many operands, here and below. */
static SxSbmlTerm *
apply_operation(SxSbmlImporter *self, const Operation *operation, SxSbmlTerm **x, guint count)
{
    SxOp op = operation->op;
    SxSbmlTerm *result = NULL;

    switch (operation->form) {
    case PLAIN:
        return count == 1 ? sx_sbml_op(self, op, x[0], NULL) : NULL;
    case RECIPROCAL:
        return count == 1 ? invert(self, sx_sbml_op(self, op, x[0], NULL)) : NULL;
    case OF_RECIPROCAL:
        return count == 1 ? sx_sbml_op(self, op, invert(self, x[0]), NULL) : NULL;
    case PAIR:
        return count == 2 ? sx_sbml_op(self, op, x[0], x[1]) : NULL;
    case FOLD:
        for (guint i = 0; i < count; i++)
            result = result ? sx_sbml_op(self, op, result, x[i]) : x[i];
        return result ? result : sx_sbml_number(self, operation->empty);
    default:
        for (guint i = 1; i < count; i++) {
            SxSbmlTerm *link = sx_sbml_op(self, op, x[i - 1], x[i]);

            result = result ? sx_sbml_op(self, SX_OP_AND, result, link) : link;
        }
        return result;
    }
}

/* Rounded towards 0. */
static SxSbmlTerm *
make_quotient(SxSbmlImporter *self, SxSbmlTerm *a, SxSbmlTerm *b)
{
    SxSbmlTerm *ratio = sx_sbml_op(self, SX_OP_DIVIDE, a, b);

    return sx_sbml_op(
        self, SX_OP_MULTIPLY, sx_sbml_op(self, SX_OP_SIGN, ratio, NULL),
        sx_sbml_op(self, SX_OP_FLOOR, sx_sbml_op(self, SX_OP_ABS, ratio, NULL), NULL));
}

static SxSbmlTerm *
make_of_two(SxSbmlImporter *self, ASTNodeType_t type, SxSbmlTerm *a, SxSbmlTerm *b)
{
    switch (type) {
    case AST_FUNCTION_LOG:
        return sx_sbml_is_number(a, 10)
                   ? sx_sbml_op(self, SX_OP_LOG10, b, NULL)
                   : sx_sbml_op(self, SX_OP_DIVIDE, sx_sbml_op(self, SX_OP_LN, b, NULL),
                                sx_sbml_op(self, SX_OP_LN, a, NULL));
    case AST_FUNCTION_ROOT:
        return sx_sbml_is_number(a, 2) ? sx_sbml_op(self, SX_OP_SQRT, b, NULL)
                                       : sx_sbml_op(self, SX_OP_POWER, b, invert(self, a));
    case AST_FUNCTION_QUOTIENT:
        return make_quotient(self, a, b);
    case AST_FUNCTION_REM:
        return sx_sbml_op(self, SX_OP_SUBTRACT, a,
                          sx_sbml_op(self, SX_OP_MULTIPLY, b, make_quotient(self, a, b)));
    case AST_LOGICAL_IMPLIES:
        return sx_sbml_op(self, SX_OP_OR, sx_sbml_op(self, SX_OP_NOT, a, NULL), b);
    case AST_FUNCTION_DELAY:
        return sx_sbml_term(self, (SxExpr){SX_EXPR_CALL, .n_operands = 2}, NULL,
                            (SxSbmlTerm *[]){a, b});
    default:
        return NULL;
    }
}

static SxSbmlTerm *
make_xor(SxSbmlImporter *self, SxSbmlTerm **x, guint count)
{
    SxSbmlTerm *result = count > 0 ? x[0] : sx_sbml_number(self, 0);

    for (guint i = 1; i < count; i++)
        result = sx_sbml_if(self, result, sx_sbml_op(self, SX_OP_NOT, x[i], NULL), x[i]);
    return result;
}

/* The operands are a value and its condition in turn, and perhaps a last value. */
static SxSbmlTerm *
make_piecewise(SxSbmlImporter *self, SxSbmlTerm **x, guint count)
{
    SxSbmlTerm *result = count % 2 ? x[count - 1] : sx_sbml_number(self, 0);

    if (count % 2 == 0)
        sx_sbml_note(self, _("a piecewise formula has no “otherwise”, and is taken as 0 where none "
                             "of its conditions holds"));
    for (guint i = count / 2; i-- > 0;)
        result = sx_sbml_if(self, x[2 * i + 1], x[2 * i], result);
    return result;
}

static SxSbmlTerm *
make_rate_of(SxSbmlImporter *self, const SxSbmlTerm *operand)
{
    SxSbmlSymbol *symbol = operand->symbol;

    if (operand->expr.kind != SX_EXPR_QUANTITY || symbol->type == SBML_UNKNOWN)
        return NULL;
    if (!symbol->derivative) {
        symbol->derivative = sx_sbml_add_symbol(self, sx_sbml_print(self, "%s_rate", symbol->id));
        symbol->derivative->role = SX_SBML_QUANTITY;
    }
    return sx_sbml_mention(self, symbol->derivative);
}

/* Before Level 3 Version 2, tools declare rateOf as a function without a value. */
static SxSbmlTerm *
make_call(SxSbmlImporter *self, const char *id, SxSbmlTerm **x, guint count)
{
    SxSbmlSymbol *function = sx_sbml_find(self, id);

    if (!function || function->role != SX_SBML_FUNCTION || function->n_arguments != count)
        return NULL;

    const ASTNode_t *body = FunctionDefinition_getBody(function->source);
    if (count == 1 && g_str_equal(id, "rateOf") && body && ASTNode_isNaN(body))
        return make_rate_of(self, x[0]);
    function->is_mentioned = TRUE;
    return sx_sbml_term(self, (SxExpr){SX_EXPR_CALL, .n_operands = count}, function, x);
}

static SxSbmlTerm *
read_name(SxSbmlImporter *self, const char *id, GHashTable *locals)
{
    SxSbmlTerm *local = locals && id ? g_hash_table_lookup(locals, id) : NULL;
    SxSbmlSymbol *symbol = local ? local->symbol : sx_sbml_find(self, id);

    if (!symbol)
        return local;
    return symbol->role == SX_SBML_FUNCTION ? NULL : sx_sbml_mention(self, symbol);
}

/* libSBML would multiply by a power of ten, and spoil the last digit. */
static double
read_scientific(SxSbmlImporter *self, const ASTNode_t *node)
{
    char mantissa[G_ASCII_DTOSTR_BUF_SIZE];

    g_ascii_formatd(mantissa, sizeof mantissa, "%.15g", ASTNode_getMantissa(node));
    if (strpbrk(mantissa, "en") || g_ascii_strtod(mantissa, NULL) != ASTNode_getMantissa(node))
        return ASTNode_getReal(node);
    return g_ascii_strtod(sx_sbml_print(self, "%se%ld", mantissa, ASTNode_getExponent(node)), NULL);
}

static SxSbmlTerm *
read_leaf(SxSbmlImporter *self, const ASTNode_t *node, GHashTable *locals)
{
    switch (ASTNode_getType(node)) {
    case AST_INTEGER:
        return sx_sbml_number(self, (double)ASTNode_getInteger(node));
    case AST_REAL:
    case AST_NAME_AVOGADRO:
        return sx_sbml_number(self, ASTNode_getReal(node));
    case AST_REAL_E:
        return sx_sbml_number(self, read_scientific(self, node));
    case AST_RATIONAL:
        return sx_sbml_op(self, SX_OP_DIVIDE,
                          sx_sbml_number(self, (double)ASTNode_getNumerator(node)),
                          sx_sbml_number(self, (double)ASTNode_getDenominator(node)));
    case AST_CONSTANT_TRUE:
        return sx_sbml_number(self, 1);
    case AST_CONSTANT_FALSE:
        return sx_sbml_number(self, 0);
    case AST_CONSTANT_E:
        return sx_sbml_op(self, SX_OP_EXP, sx_sbml_number(self, 1), NULL);
    case AST_CONSTANT_PI:
        return sx_sbml_term(self, (SxExpr){SX_EXPR_CONSTANT, .number = G_PI, .name = "pi"}, NULL,
                            NULL);
    case AST_NAME_TIME:
        return sx_sbml_time(self);
    case AST_NAME:
        return read_name(self, ASTNode_getName(node), locals);
    default:
        return NULL;
    }
}

static SxSbmlTerm *
combine(SxSbmlImporter *self, const ASTNode_t *node, SxSbmlTerm **x, guint count)
{
    ASTNodeType_t type = ASTNode_getType(node);
    SxSbmlTerm *result = count == 2 ? make_of_two(self, type, x[0], x[1]) : NULL;

    for (guint i = 0; !result && i < G_N_ELEMENTS(operations); i++) {
        if (operations[i].type == type)
            result = apply_operation(self, &operations[i], x, count);
    }
    if (type == AST_FUNCTION)
        return make_call(self, ASTNode_getName(node), x, count);
    if (type == AST_FUNCTION_PIECEWISE)
        return make_piecewise(self, x, count);
    if (type == AST_LOGICAL_XOR)
        return make_xor(self, x, count);
    if (type == AST_FUNCTION_RATE_OF && count == 1)
        return make_rate_of(self, x[0]);
    if (type == AST_FUNCTION_FACTORIAL && count == 1)
        return sx_sbml_op(self, SX_OP_GAMMA,
                          sx_sbml_op(self, SX_OP_ADD, x[0], sx_sbml_number(self, 1)), NULL);
    return result;
}

SxSbmlTerm *
sx_sbml_read_math(SxSbmlImporter *self, const ASTNode_t *math, GHashTable *locals)
{
    if (!math)
        sx_sbml_fail(self, _("a formula is missing here, or cannot be read"));
    if (!sx_sbml_enter(self))
        return sx_sbml_number(self, 0);

    guint count = ASTNode_getNumChildren(math);
    g_autofree SxSbmlTerm **operands = g_new(SxSbmlTerm *, count);

    for (guint i = 0; i < count; i++)
        operands[i] = sx_sbml_read_math(self, ASTNode_getChild(math, i), locals);
    sx_sbml_leave(self);

    SxSbmlTerm *term = count == 0 ? read_leaf(self, math, locals) : NULL;
    if (term || (term = combine(self, math, operands, count)))
        return term;

    char sign[] = {ASTNode_isOperator(math) ? ASTNode_getCharacter(math) : '?', '\0'};
    const char *name = ASTNode_getName(math);
    sx_sbml_fail(self, _("this use of “%s” is not supported"), name ? name : sign);
    return sx_sbml_number(self, 0);
}
