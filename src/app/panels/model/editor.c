#include "app/panels/model/editor.h"

#include "app/help/help-page.h"
#include "app/panels/model/quick-fix-bar.h"
#include "app/panels/model/source-view.h"
#include "app/panels/model/word-provider.h"
#include "app/signals.h"
#include "app/ui.h"

#include <glib/gi18n.h>
#include <gtksourceview/gtksource.h>

#define SHEET_WIDTH 440

struct _SxEditor {
    GtkBox parent_instance;

    GtkTextView *view;
    GtkTextBuffer *buffer;
    GtkTextTag *error_tag;
    GtkWidget *error_box;
    GtkLabel *message;
    SxQuickFixBar *quick_fixes;
    GtkMenuButton *syntax;

    SxSession *session;
    GtkSourceLanguageManager *languages; /* a language does not keep its manager alive */
    gboolean following;                  /* the buffer is being brought up to the session's text */
    gboolean in_user_action;
};

G_DEFINE_FINAL_TYPE(SxEditor, sx_editor, GTK_TYPE_BOX)

static char *
buffer_text(SxEditor *self)
{
    GtkTextIter start;
    GtkTextIter end;

    gtk_text_buffer_get_bounds(self->buffer, &start, &end);
    return gtk_text_buffer_get_text(self->buffer, &start, &end, TRUE);
}

static GtkTextIter
iter_at_byte(SxEditor *self, const char *text, gsize byte)
{
    GtkTextIter iter;

    gtk_text_buffer_get_iter_at_offset(self->buffer, &iter, (int)g_utf8_strlen(text, (gssize)byte));
    return iter;
}

static GtkTextIter
cursor(SxEditor *self)
{
    GtkTextIter iter;

    gtk_text_buffer_get_iter_at_mark(self->buffer, &iter, gtk_text_buffer_get_insert(self->buffer));
    return iter;
}

/* Whether the text may not be cut before @byte: within a character, or a \r\n. */
static gboolean
is_joined(const char *text, gsize byte)
{
    return byte > 0 &&
           ((text[byte] & 0xc0) == 0x80 || (text[byte] == '\n' && text[byte - 1] == '\r'));
}

/* Replaces only the stretch that differs, so that the scrolling holds still. A cursor inside that
 * stretch keeps its line and column. */
static void
replace_difference(SxEditor *self, const char *old, const char *fresh)
{
    gsize start = 0;
    gsize old_end = strlen(old);
    gsize fresh_end = strlen(fresh);

    while (old[start] && old[start] == fresh[start])
        start++;
    while (is_joined(old, start) || is_joined(fresh, start))
        start--;
    for (; old_end > start && fresh_end > start && old[old_end - 1] == fresh[fresh_end - 1];
         old_end--)
        fresh_end--;
    for (; is_joined(old, old_end) || is_joined(fresh, fresh_end); old_end++)
        fresh_end++;

    GtkTextIter from = iter_at_byte(self, old, start);
    GtkTextIter to = iter_at_byte(self, old, old_end);
    GtkTextIter place = cursor(self);
    int line = gtk_text_iter_get_line(&place);
    int column = gtk_text_iter_get_line_offset(&place);
    gboolean swallowed = gtk_text_iter_in_range(&place, &from, &to);

    gtk_text_buffer_delete(self->buffer, &from, &to);
    gtk_text_buffer_insert(self->buffer, &from, fresh + start, (int)(fresh_end - start));
    if (swallowed) {
        gtk_text_buffer_get_iter_at_line_offset(self->buffer, &place, line, column);
        gtk_text_buffer_place_cursor(self->buffer, &place);
    }
}

/* An error at the end of a line or of the text has no width, and marks what precedes it. */
static gboolean
find_error(SxEditor *self, GtkTextIter *start, GtkTextIter *end)
{
    const GError *error = sx_session_get_error(self->session);
    const char *text = sx_session_get_text(self->session);

    if (!error || error->domain != SX_SOURCE_ERROR)
        return FALSE;

    SxSpan span = sx_source_error_get_span(error);
    *start = iter_at_byte(self, text, span.start);
    *end = iter_at_byte(self, text, span.end);
    if (gtk_text_iter_equal(start, end) && !gtk_text_iter_ends_line(end))
        gtk_text_iter_forward_char(end);
    while (g_unichar_isspace(gtk_text_iter_get_char(start)) || gtk_text_iter_is_end(start)) {
        if (!gtk_text_iter_backward_char(start))
            break;
    }
    return TRUE;
}

static void
show_error(SxEditor *self)
{
    const GError *error = sx_session_get_error(self->session);
    GtkTextIter start;
    GtkTextIter end;

    gtk_text_buffer_get_bounds(self->buffer, &start, &end);
    gtk_text_buffer_remove_tag(self->buffer, self->error_tag, &start, &end);
    gtk_widget_set_visible(self->error_box, error != NULL);
    sx_quick_fix_bar_offer(self->quick_fixes, sx_session_get_text(self->session), error);
    if (error && find_error(self, &start, &end)) {
        g_autofree char *placed =
            g_strdup_printf(_("Line %d: %s"), gtk_text_iter_get_line(&start) + 1, error->message);
        gtk_text_buffer_apply_tag(self->buffer, self->error_tag, &start, &end);
        gtk_label_set_text(self->message, placed);
    } else if (error) {
        gtk_label_set_text(self->message, error->message);
    }
}

static GtkSourceCompletion *
completion(SxEditor *self)
{
    return gtk_source_view_get_completion(GTK_SOURCE_VIEW(self->view));
}

static void
follow_session(SxEditor *self)
{
    const char *text = sx_session_get_text(self->session);
    g_autofree char *shown = buffer_text(self);

    if (!g_str_equal(shown, text)) {
        self->following = TRUE;
        gtk_source_completion_block_interactive(completion(self));
        replace_difference(self, shown, text);
        gtk_source_completion_unblock_interactive(completion(self));
        self->following = FALSE;
    }
    show_error(self);
}

static void
follow_if_seen(SxEditor *self)
{
    if (gtk_widget_get_mapped(GTK_WIDGET(self)))
        follow_session(self);
}

static void
on_changed(SxEditor *self)
{
    if (self->following || self->in_user_action)
        return;

    g_autofree char *text = buffer_text(self);
    sx_session_set_text(self->session, text);
}

/* Typing over a selection deletes and then inserts. The text in between must not be applied. */
static void
on_begin_user_action(SxEditor *self)
{
    self->in_user_action = TRUE;
}

static void
on_end_user_action(SxEditor *self)
{
    self->in_user_action = FALSE;
    on_changed(self);
}

/* The gesture makes the quick fix an undo step of its own. */
static void
on_fixed(SxEditor *self, const char *text)
{
    gtk_widget_grab_focus(GTK_WIDGET(self->view));
    sx_session_begin_gesture(self->session);
    sx_session_set_text(self->session, text);
    sx_session_end_gesture(self->session);
}

static void
activate_quick_fix(GtkWidget *widget, const char *action, GVariant *argument)
{
    if (!sx_quick_fix_bar_take_first(SX_EDITOR(widget)->quick_fixes))
        gtk_widget_error_bell(widget);
}

/* A completion list that is only hidden keeps its proposals alive, and through them the session. */
static void
drop_words(SxEditor *self)
{
    gtk_source_completion_block_interactive(completion(self));
    gtk_source_completion_unblock_interactive(completion(self));
}

static gboolean
shows_words(SxEditor *self)
{
    for (GtkWidget *child = gtk_widget_get_first_child(GTK_WIDGET(self->view)); child;
         child = gtk_widget_get_next_sibling(child)) {
        if (GTK_IS_POPOVER(child) && gtk_widget_get_visible(child))
            return !GTK_IS_POPOVER_MENU(child);
    }
    return FALSE;
}

/* The completion list would propagate Escape, which would close the editor too. */
static gboolean
on_key_pressed(SxEditor *self, guint key)
{
    if (key != GDK_KEY_Escape || !shows_words(self))
        return FALSE;
    drop_words(self);
    return TRUE;
}

static void
choose_scheme(SxEditor *self)
{
    GtkSourceStyleScheme *scheme =
        gtk_source_style_scheme_manager_get_scheme(gtk_source_style_scheme_manager_get_default(),
                                                   sx_ui_is_dark() ? "Adwaita-dark" : "Adwaita");

    gtk_source_buffer_set_style_scheme(GTK_SOURCE_BUFFER(self->buffer), scheme);
}

static void
activate_undo(GtkWidget *widget, const char *action, GVariant *argument)
{
    sx_session_undo(SX_EDITOR(widget)->session);
}

static void
activate_redo(GtkWidget *widget, const char *action, GVariant *argument)
{
    sx_session_redo(SX_EDITOR(widget)->session);
}

static void
sx_editor_finalize(GObject *object)
{
    SxEditor *self = SX_EDITOR(object);

    g_object_unref(self->languages);
    G_OBJECT_CLASS(sx_editor_parent_class)->finalize(object);
}

/* GTK 4.8 fails an assertion if a view is hidden while it scrolls, so that is stopped first. */
static void
sx_editor_unmap(GtkWidget *widget)
{
    GtkAdjustment *scroll = gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(SX_EDITOR(widget)->view));

    gtk_adjustment_set_value(scroll, gtk_adjustment_get_value(scroll));
    GTK_WIDGET_CLASS(sx_editor_parent_class)->unmap(widget);
}

static void
sx_editor_class_init(SxEditorClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    widget_class->unmap = sx_editor_unmap;
    G_OBJECT_CLASS(klass)->finalize = sx_editor_finalize;
    gtk_widget_class_install_action(widget_class, "editor.undo", NULL, activate_undo);
    gtk_widget_class_install_action(widget_class, "editor.redo", NULL, activate_redo);
    gtk_widget_class_install_action(widget_class, "editor.quick-fix", NULL, activate_quick_fix);

    gtk_source_init();
    g_type_ensure(SX_TYPE_QUICK_FIX_BAR);
    g_type_ensure(SX_TYPE_SOURCE_VIEW);
    g_type_ensure(GTK_SOURCE_TYPE_BUFFER);
    gtk_widget_class_set_template_from_resource(widget_class, SX_PANELS_RESOURCE("editor.ui"));
    gtk_widget_class_bind_template_child(widget_class, SxEditor, view);
    gtk_widget_class_bind_template_child(widget_class, SxEditor, buffer);
    gtk_widget_class_bind_template_child(widget_class, SxEditor, error_tag);
    gtk_widget_class_bind_template_child(widget_class, SxEditor, error_box);
    gtk_widget_class_bind_template_child(widget_class, SxEditor, message);
    gtk_widget_class_bind_template_child(widget_class, SxEditor, quick_fixes);
    gtk_widget_class_bind_template_child(widget_class, SxEditor, syntax);
    gtk_widget_class_bind_template_callback(widget_class, on_fixed);
    gtk_widget_class_bind_template_callback(widget_class, drop_words);
    gtk_widget_class_bind_template_callback(widget_class, follow_session);
    gtk_widget_class_bind_template_callback(widget_class, on_key_pressed);
    gtk_widget_class_bind_template_callback(widget_class, on_changed);
    gtk_widget_class_bind_template_callback(widget_class, on_begin_user_action);
    gtk_widget_class_bind_template_callback(widget_class, on_end_user_action);
    gtk_widget_class_bind_template_callback(widget_class, sx_editor_enter);
}

/* It stays open while the user types. */
static void
make_syntax_sheet(GtkMenuButton *button, gpointer data)
{
    if (gtk_menu_button_get_popover(button))
        return;

    GtkWidget *clamp = g_object_new(ADW_TYPE_CLAMP, "maximum-size", SHEET_WIDTH,
                                    "tightening-threshold", SHEET_WIDTH, "width-request",
                                    SHEET_WIDTH, "child", sx_help_page_new("syntax.md"), NULL);
    gtk_menu_button_set_popover(button, g_object_new(GTK_TYPE_POPOVER, "autohide", FALSE,
                                                     "has-arrow", FALSE, "child", clamp, NULL));
}

static void
sx_editor_init(SxEditor *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_menu_button_set_create_popup_func(self->syntax, make_syntax_sheet, NULL, NULL);
    self->languages = gtk_source_language_manager_new();
    gtk_source_language_manager_prepend_search_path(self->languages,
                                                    "resource://" SX_PANELS_RESOURCE(""));
    gtk_source_buffer_set_language(
        GTK_SOURCE_BUFFER(self->buffer),
        gtk_source_language_manager_get_language(self->languages, "separatrix"));
    choose_scheme(self);
    sx_ui_watch_dark(self, G_CALLBACK(choose_scheme));
}

GtkWidget *
sx_editor_new(SxSession *session)
{
    SxEditor *self = g_object_new(SX_TYPE_EDITOR, NULL);
    g_autoptr(GtkSourceCompletionProvider) words = sx_word_provider_new(session);

    self->session = sx_session_keep_for(session, self);
    g_object_set(completion(self), "show-icons", FALSE, "page-size", 8, NULL);
    gtk_source_completion_add_provider(completion(self), words);
    sx_signal_connect(session, "notify::text", follow_if_seen, self);
    sx_signal_connect(session, "notify::error", follow_if_seen, self);
    return GTK_WIDGET(self);
}

/* The end of the first equation's line, since that is the most likely thing to be edited. */
static GtkTextIter
first_equation(SxEditor *self)
{
    const SxDocument *document = sx_session_get_document(self->session);
    const SxExpr *rate = document ? document->model.variables[0].rate : NULL;
    GtkTextIter iter =
        iter_at_byte(self, document ? document->text : "", rate ? rate->span.end : 0);

    if (!gtk_text_iter_ends_line(&iter))
        gtk_text_iter_forward_to_line_end(&iter);
    return iter;
}

/* Before the view has a size, GTK 4.22 would scroll the whole text out of sight. */
static gboolean
show_cursor(GtkWidget *view, GdkFrameClock *clock, gpointer data)
{
    SxEditor *self = data;

    if (gtk_widget_get_mapped(view) && gtk_widget_get_height(view) == 0)
        return G_SOURCE_CONTINUE;
    gtk_text_view_scroll_to_mark(self->view, gtk_text_buffer_get_insert(self->buffer), 0.2, FALSE,
                                 0, 0);
    return G_SOURCE_REMOVE;
}

void
sx_editor_enter(SxEditor *self)
{
    GtkTextIter start;
    GtkTextIter end;

    follow_session(self);
    if (!find_error(self, &start, &end))
        end = first_equation(self);
    gtk_text_buffer_place_cursor(self->buffer, &end);
    gtk_widget_add_tick_callback(GTK_WIDGET(self->view), show_cursor, self, NULL);
    gtk_widget_grab_focus(GTK_WIDGET(self->view));
}
