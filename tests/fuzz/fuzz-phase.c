/* A text is refused with a place, or gives a sound document that can be edited. */
#include "target.h"

#include "io/export/script/script.h"
#include "io/import/data.h"
#include "lang/comparison.h"
#include "lang/edit/completion.h"
#include "lang/edit/edit-model.h"
#include "lang/edit/edit.h"
#include "lang/edit/quick-fix.h"
#include "lang/gallery.h"
#include "lang/value.h"

#include <math.h>
#include <string.h>

GStrv
sx_fuzz_seeds(void)
{
    g_autoptr(GStrvBuilder) seeds = g_strv_builder_new();
    guint count;
    const SxGalleryEntry *entries = sx_gallery_entries(&count);
    for (guint i = 0; i < count; i++) {
        g_autofree char *text = sx_gallery_read(entries[i].name);
        g_strv_builder_add(seeds, text);
    }

    g_strv_builder_add_many(
        seeds,
        "ẋ = a x²\nparam a = 0,5\nghost \"G\": a = 2;\n orbit x = 1\ndata "
        "\"D\": t from 3, x; 3, _;\n 4, 5",
        "index i, j in 1..3 ring\ndx[i] = sum(j, x[j + i]) dt + dW[i]\norbit "
        "x[i] = i\nseries x[i] log",
        "x' = w\nswitch w -> d at 1\njump at 2: y += 1\nwhen x > 1: x = "
        "0\nseed 1\ncamera 1, 2\nsection x = 1 rising\nnote \"N\" at t = 1, x = 2\nlyapunov x",
        "x' = a b\nparam a = 1, b = 2\nregimes a, b\ndiagram a, "
        "period\noverlay \"O\" linked: \"x' = 1\"",
        "table f(t) smooth period 4 from \"a\": 0, 1;\n 2, 3\ntable g(u): 3 points in [0, 1] of "
        "u^2\n"
        "solve z near 1, w: z = f(t) w, g(w) = x\nM = convolve(t^2 exp(-t/2), z)\n"
        "x' = M + Gamma(x)\nstart t = 1",
        "m x'' + c |x'| x' + sin x = cos^2 m t\ntau dv/dt = [x - v]_+\nx(0) = 1, x'(0) = 0\nparam "
        "m = 1, c = 1, tau = 2\nv(0) = m",
        "2 a'' + b'' cos(a - b) = -a\nd^2b/dt^2 + ä2 = b(t - 1)\nä2 = a'\nz' = -a''",
        "index i, j in 1..2\nA = [-1, 2; 0, -3]\nparam r = [1, 2] in [0, 3]\nx[i]'' = r[i] sum(j, "
        "A[i, j] x[j])\nx[i](0) = i",
        "\\begin{align} % note\n\\frac{dx}{dt} &= rx \\left(1 - \\frac{x}{K_{1}}\\right) "
        "\\nonumber \\\\\n &\\quad - \\sqrt[3]{y}, \\\\\n\\ddot{y} &= \\begin{cases} -y, & "
        "\\text{if } y > 0 \\\\ \\frac12 & \\text{otherwise} \\end{cases}, \\quad y(0) = "
        "1.\n\\end{align}\n$B = \\begin{pmatrix} 1 & 2 \\\\ 3 & 4 \\end{pmatrix}$\nparam r = 1, "
        "K_1 = 2",
        NULL);
    return g_strv_builder_end(seeds);
}

static void
check_expr(const SxDocument *document, const SxExpr *expr)
{
    g_assert_cmpuint(expr->span.start, <, expr->span.end);
    g_assert_cmpuint(expr->span.end, <=, strlen(document->text));
    if (expr->kind == SX_EXPR_OP)
        g_assert_cmpuint(expr->n_operands, ==, sx_op_arity(expr->op));
    if (expr->kind == SX_EXPR_VARIABLE)
        g_assert_cmpstr(expr->name, ==, document->model.variables[expr->index].name);
    if (expr->kind == SX_EXPR_PARAMETER)
        g_assert_cmpstr(expr->name, ==, document->model.parameters[expr->index].name);
    for (guint i = 0; i < expr->n_operands; i++)
        check_expr(document, expr->operands[i]);
}

static void
check_parses(char *text)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(SxDocument) document = sx_document_parse(text, &error);

    /* A setting that is written in terms of a parameter may lose its meaning with a new value,
     * and an edit may pass a limit. */
    if (error && error->code != SX_SOURCE_ERROR_MEANING && error->code != SX_SOURCE_ERROR_LIMIT)
        g_error("%s\n%s", error->message, text);
    g_free(text);
}

static void
check_forms(const SxDocument *document, guint variable)
{
    g_autofree char *threshold = sx_edit_get_threshold(document, variable);
    g_autofree char *noise = sx_edit_get_noise(document, variable);
    g_autofree char *label = sx_edit_get_label(document, variable);
    check_parses(sx_edit_set_title(document, document->title ? "" : "\"#\n"));
    if (label)
        check_parses(sx_edit_set_label(document, variable, *label ? "" : "\"#\n"));
    if (threshold) {
        check_parses(sx_edit_set_threshold(document, variable, "1"));
        check_parses(sx_edit_set_threshold(document, variable, ""));
    }
    if (noise) {
        check_parses(sx_edit_set_noise(document, variable, *noise ? noise : "1 + 1"));
        check_parses(sx_edit_set_noise(document, variable, ""));
    }
}

static void
check_document(const SxDocument *document)
{
    for (guint i = 0; i < document->model.n_variables; i++)
        check_expr(document, document->model.variables[i].rate);
    for (guint i = 0; i < document->model.n_parameters; i++) {
        const SxParameter *parameter = &document->model.parameters[i];
        g_assert_true(isfinite(parameter->range.lo) && isfinite(parameter->range.hi));
        g_assert_true(parameter->range.lo <= parameter->value &&
                      parameter->value <= parameter->range.hi);
    }

    g_autoptr(SxDocument) other = sx_document_parse("x' = a\nparam a = 1\norbit x = a", NULL);
    g_autofree double *origin = g_new0(double, document->model.n_variables);
    check_parses(sx_edit_add_orbits(document, origin, 1));
    check_parses(sx_edit_clear_orbits(document));
    check_parses(sx_edit_pin_ghost(document));
    check_parses(sx_edit_stamp_version(document));
    check_parses(sx_edit_restore_settings(document, other));
    check_parses(sx_edit_restore_settings(other, document));
    check_parses(sx_edit_add_overlay(other, "Overlay", document, TRUE));
    check_forms(document, document->model.n_variables - 1);
    if (document->study.n_starts > 0)
        check_parses(sx_edit_move_orbit(document, 0, origin));
    if (document->n_data_sets > 0)
        check_parses(sx_edit_remove_data(document, 0));
    for (guint i = 0; i < document->n_comparisons; i++) {
        g_autoptr(SxDocument) loaded = sx_comparison_load(document, i);
        g_assert_true(loaded || document->comparisons[i].ghost || document->comparisons[i].linked);
        check_parses(sx_edit_remove_comparison(document, i));
    }
    if (document->model.n_parameters > 0)
        check_parses(sx_edit_set_parameter(document, document->model.n_parameters - 1, 2));
    if (document->n_presets > 0)
        check_parses(sx_edit_apply_preset(document, document->n_presets - 1));
}

gboolean
sx_fuzz_read(const guint8 *data, gsize size)
{
    g_autofree char *text = sx_fuzz_decode(data, size);
    if (!text)
        return FALSE;

    /* What is typed into an entry goes through the same parser, without a document. */
    double value;
    sx_value_parse(text, &value, NULL);

    g_autoptr(GError) error = NULL;
    g_autoptr(SxDocument) document = sx_document_parse(text, &error);
    if (document) {
        check_document(document);
        g_free(sx_script_export(document, size % SX_N_SCRIPT_LANGUAGES, NULL));
        return TRUE;
    }
    sx_fuzz_check_error(error, text);
    g_array_unref(sx_completion_list(NULL, text));
    g_free(sx_quick_fix_add_slider(text, error));
    g_free(sx_quick_fix_use_guess(text, error));
    g_free(sx_quick_fix_all(text));
    g_free(sx_quick_fix_choose_reading(text, error, size % 2));
    return FALSE;
}
