#include "app/panels/model/word-provider.h"

#include "lang/edit/completion.h"

/* Most names in a model are one letter long, and the list should not open for each of them. */
#define SHORTEST_PREFIX 2
#define MAX_PROPOSALS 100

#define SX_TYPE_WORD (sx_word_get_type())
G_DECLARE_FINAL_TYPE(SxWord, sx_word, SX, WORD, GObject)

struct _SxWord {
    GObject parent_instance;

    char *text;
    char *hint;
    SxWordKind kind;
};

G_DEFINE_FINAL_TYPE_WITH_CODE(SxWord, sx_word, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(GTK_SOURCE_TYPE_COMPLETION_PROPOSAL, NULL))

static void
sx_word_finalize(GObject *object)
{
    g_free(SX_WORD(object)->text);
    g_free(SX_WORD(object)->hint);
    G_OBJECT_CLASS(sx_word_parent_class)->finalize(object);
}

static void
sx_word_class_init(SxWordClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = sx_word_finalize;
}

static void
sx_word_init(SxWord *self)
{
}

static SxWord *
sx_word_new(const SxCompletion *completion)
{
    SxWord *self = g_object_new(SX_TYPE_WORD, NULL);

    self->text = g_strdup(completion->word);
    self->hint = g_strdup(completion->hint);
    self->kind = completion->kind;
    return self;
}

struct _SxWordProvider {
    GObject parent_instance;

    SxSession *session;
};

static void provider_init(GtkSourceCompletionProviderInterface *interface);

G_DEFINE_FINAL_TYPE_WITH_CODE(SxWordProvider, sx_word_provider, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(GTK_SOURCE_TYPE_COMPLETION_PROVIDER,
                                                    provider_init))

/* The 2 of 2x is no part of the name. */
static void
find_prefix(GtkSourceCompletionContext *context, GtkTextIter *start, GtkTextIter *end)
{
    gtk_source_completion_context_get_bounds(context, start, end);
    while (!gtk_text_iter_equal(start, end) && g_unichar_isdigit(gtk_text_iter_get_char(start)))
        gtk_text_iter_forward_char(start);
}

static void
refilter(GtkSourceCompletionProvider *provider, GtkSourceCompletionContext *context,
         GListModel *model)
{
    SxWordProvider *self = SX_WORD_PROVIDER(provider);
    gboolean asked = gtk_source_completion_context_get_activation(context) ==
                     GTK_SOURCE_COMPLETION_ACTIVATION_USER_REQUESTED;
    GtkTextIter start;
    GtkTextIter end;

    find_prefix(context, &start, &end);

    GtkTextIter line = start;
    gtk_text_iter_set_line_offset(&line, 0);

    g_autofree char *before = gtk_text_iter_get_text(&line, &start);
    g_autofree char *prefix = gtk_text_iter_get_text(&start, &end);
    g_autoptr(GArray) list = sx_completion_list(sx_session_get_document(self->session), before);
    g_autoptr(GPtrArray) words = g_ptr_array_new_with_free_func(g_object_unref);
    gboolean wanted = asked || g_utf8_strlen(prefix, -1) >= SHORTEST_PREFIX;

    for (guint i = 0; wanted && i < list->len && words->len < MAX_PROPOSALS; i++) {
        const SxCompletion *completion = &g_array_index(list, SxCompletion, i);
        if (g_str_has_prefix(completion->word, prefix) && !g_str_equal(completion->word, prefix))
            g_ptr_array_add(words, sx_word_new(completion));
    }
    g_list_store_splice(G_LIST_STORE(model), 0, g_list_model_get_n_items(model), words->pdata,
                        words->len);
}

static GListModel *
populate(GtkSourceCompletionProvider *provider, GtkSourceCompletionContext *context, GError **error)
{
    GListModel *model = G_LIST_MODEL(g_list_store_new(SX_TYPE_WORD));

    refilter(provider, context, model);
    return model;
}

static void
display(GtkSourceCompletionProvider *provider, GtkSourceCompletionContext *context,
        GtkSourceCompletionProposal *proposal, GtkSourceCompletionCell *cell)
{
    const SxWord *word = SX_WORD(proposal);
    GtkSourceCompletionColumn column = gtk_source_completion_cell_get_column(cell);

    gtk_source_completion_cell_set_text(
        cell, column == GTK_SOURCE_COMPLETION_COLUMN_TYPED_TEXT ? word->text
              : column == GTK_SOURCE_COMPLETION_COLUMN_AFTER    ? word->hint
                                                                : NULL);
}

static void
activate(GtkSourceCompletionProvider *provider, GtkSourceCompletionContext *context,
         GtkSourceCompletionProposal *proposal)
{
    const SxWord *word = SX_WORD(proposal);
    GtkTextBuffer *buffer = GTK_TEXT_BUFFER(gtk_source_completion_context_get_buffer(context));
    GtkTextIter start;
    GtkTextIter end;

    find_prefix(context, &start, &end);

    gunichar follower = gtk_text_iter_get_char(&end);
    gtk_text_buffer_begin_user_action(buffer);
    gtk_text_buffer_delete(buffer, &start, &end);
    gtk_text_buffer_insert(buffer, &start, word->text, -1);
    if (word->kind == SX_WORD_FUNCTION && follower != '(')
        gtk_text_buffer_insert(buffer, &start, "(", -1);
    else if (word->kind == SX_WORD_STATEMENT && follower != ' ')
        gtk_text_buffer_insert(buffer, &start, " ", -1);
    gtk_text_buffer_end_user_action(buffer);
}

static void
provider_init(GtkSourceCompletionProviderInterface *interface)
{
    interface->populate = populate;
    interface->refilter = refilter;
    interface->display = display;
    interface->activate = activate;
}

static void
sx_word_provider_finalize(GObject *object)
{
    g_object_unref(SX_WORD_PROVIDER(object)->session);
    G_OBJECT_CLASS(sx_word_provider_parent_class)->finalize(object);
}

static void
sx_word_provider_class_init(SxWordProviderClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = sx_word_provider_finalize;
}

static void
sx_word_provider_init(SxWordProvider *self)
{
}

GtkSourceCompletionProvider *
sx_word_provider_new(SxSession *session)
{
    SxWordProvider *self = g_object_new(SX_TYPE_WORD_PROVIDER, NULL);

    self->session = g_object_ref(session);
    return GTK_SOURCE_COMPLETION_PROVIDER(self);
}
