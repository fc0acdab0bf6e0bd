#include "lang/edit/quick-fix.h"

#include "base/ambiguity.h"
#include "lang/edit/edit-model.h"
#include "lang/edit/patch.h"
#include "lang/parser/lexer.h"

#include <string.h>

/* Each fix parses the text again. */
#define MOST_FIXES 100
#define LONGEST_FIXED_TEXT 5000

char *
sx_quick_fix_add_slider(const char *text, const GError *error)
{
    const char *name = sx_source_error_get_names(error).unknown;
    if (!name)
        return NULL;

    SxParameter slider = {.name = name, .value = 1, .has_range = TRUE, .range = {0, 2}};
    return sx_edit_add_parameter(text, &slider);
}

/* Whether /, ^ or ** stands before @offset, perhaps with a sign. */
static gboolean
follows_tight_operator(const char *text, guint offset)
{
    g_auto(SxArena) arena = {0};
    SxLexer lexer = {text, text, &arena};
    SxTokenKind before = SX_TOKEN_END;

    for (SxToken token; (token = sx_lexer_next(&lexer)).span.start < offset;) {
        if (token.kind != SX_TOKEN_MINUS || before < SX_TOKEN_SEMICOLON)
            before = token.kind;
    }
    return before == SX_TOKEN_SLASH || before == SX_TOKEN_POWER;
}

char *
sx_quick_fix_use_guess(const char *text, const GError *error)
{
    const char *guess = sx_source_error_get_names(error).guess;
    if (!guess)
        return NULL;

    /* 1/xy and e^rt keep their factors together; xy^2 is x*y^2, as on paper. */
    SxSpan span = sx_source_error_get_span(error);
    gboolean grouped =
        strchr(guess, '*') && text[span.end] != '(' && follows_tight_operator(text, span.start);
    g_autofree char *replacement = grouped ? g_strdup_printf("(%s)", guess) : g_strdup(guess);

    SxPatch *patch = sx_patch_new(text);
    sx_patch_replace(patch, span, replacement);
    return sx_patch_finish(patch);
}

char *
sx_quick_fix_choose_reading(const char *text, const GError *error, guint which)
{
    SxAmbiguity ambiguity = sx_source_error_get_ambiguity(error);
    if (!ambiguity.readings[which])
        return NULL;

    /* The reading has the comments of what it replaces, so no patch is to rescue them. */
    return g_strdup_printf("%.*s%s%s", (int)ambiguity.start, text, ambiguity.readings[which],
                           text + ambiguity.end);
}

char *
sx_quick_fix_all(const char *text)
{
    g_autofree char *fixed = strlen(text) <= LONGEST_FIXED_TEXT ? g_strdup(text) : NULL;
    gboolean parted = FALSE;

    for (guint n_fixes = 0; fixed && n_fixes < MOST_FIXES; n_fixes++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(SxDocument) document = sx_document_parse(fixed, &error);
        if (document)
            return parted && n_fixes > 1 ? g_steal_pointer(&fixed) : NULL;

        /* A k beside a K is as likely to be a parameter of its own as a typo. */
        const char *guess = sx_source_error_get_names(error).guess;
        g_autofree char *before = g_steal_pointer(&fixed);
        gboolean parts = guess && strpbrk(guess, "*(");
        parted |= parts;
        fixed =
            parts ? sx_quick_fix_use_guess(before, error) : sx_quick_fix_add_slider(before, error);
    }
    return NULL;
}
