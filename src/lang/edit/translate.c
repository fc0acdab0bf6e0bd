#include "lang/edit/translate.h"

#include "lang/edit/rewrite.h"
#include "lang/parser/parser.h"

/* Characters between the quotes of an `about` line. */
#define ABOUT_WIDTH 72

typedef struct {
    SxPatch *patch;
    SxTranslator translator;
    gpointer data;
    GString *about; /* the lines so far, joined */
    SxSpan about_span;
} Translation;

static void
write_about(GString *lines, const char *text)
{
    g_auto(GStrv) words = g_strsplit(text, " ", -1);
    for (char **word = words; *word;) {
        g_autoptr(GString) line = g_string_new(*word++);
        while (*word && g_utf8_strlen(line->str, -1) + g_utf8_strlen(*word, -1) < ABOUT_WIDTH)
            g_string_append_printf(line, " %s", *word++);
        g_string_append(lines, lines->len > 0 ? "\nabout " : "about ");
        sx_write_text(lines, line->str);
    }
}

static void
replace(Translation *self, SxSpan span, const char *text, void (*write)(GString *, const char *))
{
    const char *translated = *text ? self->translator(text, self->data) : text;
    if (g_str_equal(translated, text))
        return;

    g_autoptr(GString) replacement = g_string_new(NULL);
    write(replacement, translated);
    sx_patch_replace(self->patch, span, replacement->str);
}

static void
finish_about(Translation *self)
{
    replace(self, self->about_span, self->about->str, write_about);
    g_string_truncate(self->about, 0);
}

static void
translate_statement(Translation *self, const SxToken *first)
{
    if (sx_token_is_word(first, "about") && first[1].kind == SX_TOKEN_STRING) {
        if (self->about->len == 0)
            self->about_span.start = first->span.start;
        self->about_span.end = first[1].span.end;
        g_string_append_printf(self->about, "%s%s", self->about->len > 0 ? " " : "", first[1].text);
        return;
    }

    finish_about(self);
    for (const SxToken *token = first; token->kind != SX_TOKEN_END; token++) {
        if (token->kind == SX_TOKEN_STRING && !sx_token_is_word(first, "overlay"))
            replace(self, token->span, token->text, sx_write_text);
    }
}

char *
sx_translate_document(const char *text, SxTranslator translator, gpointer data)
{
    g_auto(SxArena) arena = {0};
    g_auto(SxParser) parser = {0};
    g_autoptr(GString) about = g_string_new(NULL);
    Translation self = {sx_patch_new(text), translator, data, about};

    gboolean readable = sx_parser_init(&parser, text, &arena, NULL);
    while (readable && sx_parser_read_line(&parser) && parser.token->kind != SX_TOKEN_END)
        translate_statement(&self, parser.token);
    finish_about(&self);
    return sx_patch_finish(self.patch);
}
