#include "figure/math/statement.h"
#include "figure/math/typeset.h"
#include "picture.h"

#define SIZE 16
#define DECLARATIONS "y' = 0\nf(u, v) = u\nparam a = 1, b = 1, alpha = 1, k1 = 1, rate = 1\n"

static SxDocument *
document_for(const char *rate)
{
    g_autofree char *text = g_strconcat("x' = ", rate, "\n" DECLARATIONS, NULL);
    g_autoptr(GError) error = NULL;
    SxDocument *document = sx_document_parse(text, &error);

    g_assert_no_error(error);
    return document;
}

/* The marks in order: ÷ is a bar, which comes before its fraction, and ^ starts smaller type. */
static char *
spell(const SxMathBox *box)
{
    static const char *const signs[][2] = {
        [SX_MARK_RULE] = {"÷"},
        [SX_MARK_RADICAL] = {"√"},
        [SX_MARK_PARENTHESIS] = {"⟮", "⟯"},
        [SX_MARK_BRACE] = {"{"},
        [SX_MARK_BAR] = {"|", "|"},
        [SX_MARK_FLOOR] = {"⌊", "⌋"},
        [SX_MARK_CEILING] = {"⌈", "⌉"},
    };
    GString *text = g_string_new(NULL);
    double size = SIZE;

    for (guint i = 0; i < box->marks->len; i++) {
        const SxMark *mark = &g_array_index(box->marks, SxMark, i);

        if (mark->kind != SX_MARK_TEXT) {
            g_string_append(text, signs[mark->kind][mark->closing]);
            continue;
        }
        if (mark->text->size < size)
            g_string_append_c(text, '^');
        size = mark->text->size;
        g_string_append(text, pango_layout_get_text(sx_text_get_layout(mark->text)));
    }
    return g_string_free(text, FALSE);
}

static void
test_brackets_and_signs(void)
{
    static const char *const cases[][2] = {
        {"((a*x)) + (b*y)", "ax+by"},
        {"a - (x - y)", "a−(x−y)"},
        {"a*(x + y)", "a(x+y)"},
        {"a*(-x)", "a(−x)"},
        {"a - (-x)", "a−(−x)"},
        {"a + (-x)*y", "a+(−xy)"},
        {"-(x + y)", "−(x+y)"},
        {"-(x*y)", "−xy"},
        {"-(-x)", "−(−x)"},
        {"(a + x)/(b + y)", "÷a+xb+y"},
        {"x*(1 - x/a)", "x⟮1−÷xa⟯"},
        {"(-x)^2", "(−x)^2"},
        {"-x^2", "−x^2"},
        {"(x*y)^(a + 1)", "(xy)^a+1"},
        {"(x/y)^2", "⟮÷xy⟯^2"},
        {"x^(a/(b*y))", "x^a/(by)"},
        {"2e-9^x", "(2×10−9)^x"},
        {"2*3*x*4", "2·3x·4"},
        {"2*(1/3)", "2·÷13"},
        {"rate*x", "rate·x"},
        {"alpha*k1*pi*t", "αk1πt"},
        {"exp(-x)", "e^−x"},
        {"sqrt(x) + abs(y) + ceil(a)", "√÷x+|y|+⌈a⌉"},
        {"f(x, y + 1)*atan(x)", "f(x,y+1)arctan(x)"},
        {"if 0 <= x < 1 then a else if x > 2 then b else 0", "{aif0≤x<1bifx>20otherwise"},
        {"(x < 1 or y < 1) and a > 0", "(x<1ory<1)anda>0"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(SxDocument) document = document_for(cases[i][0]);
        SxEquationContext context = {sx_math_layout_new(), document, SIZE, SIZE / 2.0, 1000};
        g_autoptr(SxMathBox) box = sx_equation_set(context, document->model.variables[0].rate);
        g_autofree char *spelled = spell(box);

        g_assert_cmpstr(spelled, ==, cases[i][1]);
        sx_math_layout_free(context.layout);
    }
}

static void
test_statements(void)
{
    static const char *const cases[][2] = {
        {"x' = q\nq = f(x)\nf(u) = u", "÷dxdt=q;q=f(x);f(u)=u;"},
        {"dx = (1 - x) dt - 2 x dW1", "dx=(1−x)dt−2xdW1;"},
        {"dx = -x dt\ndy = dW", "dx=−xdt;dy=dW;"},
        {"jump at 2 x: x -= 1, y += 3", "x→x−1,  y → y+3at rate 2x;"},
        {"x' = 1\nwhen x > 2: x = 0", "÷dxdt=1;x→0when x>2;"},
        {"x' = -x\nextinct x below 0.1", "÷dxdt=−x;x→0when x ≤ 0.1;"},
        {"x' = wet\nswitch wet -> dry at 2", "÷dxdt=wet;wet→dryat rate 2;"},
        {"index i in 1..9\nx[i]' = -s\ns = sum(i, x[i])", "÷dx1dt=−s;⋮;s=x1+⋯+x9;"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(SxDocument) document = sx_document_parse(cases[i][0], NULL);
        g_autoptr(GArray) statements = sx_statements_list(&document->model);
        SxEquationContext context = {sx_math_layout_new(), document, SIZE, SIZE / 2.0, 1000};
        g_autoptr(SxMathBox) all = sx_math_box_new();

        for (guint k = 0; k < statements->len; k++) {
            SxStatement statement = g_array_index(statements, SxStatement, k);

            sx_math_box_append(all, statement.kind->left(&context, statement.index));
            sx_math_box_append(
                all, sx_math_layout_word(context.layout, statement.kind->sign, context.size));
            sx_math_box_append(all, statement.kind->right(&context, statement.index));
            sx_math_box_append(all, sx_math_layout_word(context.layout, ";", SIZE));
        }

        g_autofree char *spelled = spell(all);
        g_assert_cmpstr(spelled, ==, cases[i][1]);
        sx_math_layout_free(context.layout);
    }
}

static void
test_lines_break_and_ink_stays_inside(void)
{
    static const char *const rates[] = {
        "a x + b y - alpha x y + k1 x^2 - rate y^2 + sqrt(x/y) - a b x y + sin(x) + cos(y)",
        "x (a x + b y - alpha x y + k1 x^2 - rate y^2 + a/b - a b x y + sin(x) + cos(y))",
        "(a x + b y - alpha x y + k1 x^2 - rate y^2 - a b x y + sin(x) + cos(y))/alpha",
        "(x - a) (x - b) (x - alpha) (y - a) (y - b) (y - alpha) (x + y) (x - y)",
    };

    for (gsize i = 0; i < G_N_ELEMENTS(rates); i++) {
        g_autoptr(SxDocument) document = document_for(rates[i]);
        g_autoptr(SxTypeset) wide = sx_typeset_new(document, SIZE, 2000);
        g_autoptr(SxTypeset) narrow = sx_typeset_new(document, SIZE, 240);
        g_auto(Picture) picture = picture_new(400, 400);
        SxPoint unbroken;
        SxPoint broken;

        sx_typeset_get_size(wide, &unbroken.x, &unbroken.y);
        sx_typeset_get_size(narrow, &broken.x, &broken.y);
        g_assert_cmpfloat(unbroken.x, >, 240);
        g_assert_cmpfloat(broken.x, <=, 240);
        g_assert_cmpfloat(broken.y, >, unbroken.y);

        cairo_translate(picture.cr, 20, 20);
        sx_typeset_draw(narrow, picture.cr, sx_theme_get(FALSE)->ink);

        SxRect ink = picture_ink(&picture);
        g_assert_cmpfloat(fmin(ink.x, ink.y), >=, 20);
        g_assert_cmpfloat_with_epsilon(ink.x + ink.width, 18 + broken.x, 3);
        g_assert_cmpfloat_with_epsilon(ink.y + ink.height, 17 + broken.y, 4);
    }
}

static void
test_huge_documents_are_cut_short(void)
{
    g_autoptr(GString) text = g_string_new("x' = -x\n");
    double width;
    double height;

    for (int i = 0; i < 5000; i++)
        g_string_append_printf(text, "q%d = x + x + x + x + x + x + x + x\n", i);

    g_autoptr(SxDocument) document = sx_document_parse(text->str, NULL);
    g_autoptr(SxTypeset) typeset = sx_typeset_new(document, SIZE, 300);

    sx_typeset_get_size(typeset, &width, &height);
    g_assert_cmpfloat(width, <=, 300);
    g_assert_cmpfloat(height, <, 16000);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/typeset/brackets-and-signs", test_brackets_and_signs);
    g_test_add_func("/typeset/lines-break-and-ink-stays-inside",
                    test_lines_break_and_ink_stays_inside);
    g_test_add_func("/typeset/huge-documents-are-cut-short", test_huge_documents_are_cut_short);
    g_test_add_func("/typeset/statements", test_statements);
    return g_test_run();
}
