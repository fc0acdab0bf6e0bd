/* cmark-gfm parses the Markdown. Each block becomes a label, a table a grid, and a picture itself.
 */
#include "app/help/help-page.h"

#include <cmark-gfm-extension_api.h>

#define FOLDER "/org/separatrix/Separatrix/manual/"
#define ANCHOR_KEY "sx-anchor"
#define PICTURE_HEIGHT 380
#define SHORT_CELL 24 /* characters that a column need not wrap */

/* In some releases the header that declares this includes one that is not installed. */
void cmark_gfm_core_extensions_ensure_registered(void);

typedef struct {
    const char *page;
    GtkBox *box;
    GString *markup; /* of the block at hand */
    GString *plain;
    char *bullet; /* that waits for its text */
    gboolean in_picture;
} Builder;

char *
sx_help_read(const char *page)
{
    g_autofree char *path = g_strconcat(FOLDER, page, NULL);
    g_autoptr(GBytes) bytes = g_resources_lookup_data(path, 0, NULL);

    return bytes ? g_strdup(g_bytes_get_data(bytes, NULL)) : NULL;
}

char *
sx_help_resolve(const char *page, const char *link)
{
    g_autofree char *base = g_strconcat("manual:/docs/", page, NULL);
    g_autofree char *target = g_uri_resolve_relative(base, link, G_URI_FLAGS_ENCODED, NULL);

    return target && g_str_has_prefix(target, "manual:/docs/")
               ? g_uri_unescape_string(target + strlen("manual:/docs/"), NULL)
               : NULL;
}

static gboolean
on_link(GtkWidget *label, const char *target)
{
    return gtk_widget_activate_action(label, "app.help", "s", target);
}

static GtkWidget *
take_label(Builder *self, const char *css_class)
{
    GtkWidget *label =
        g_object_new(GTK_TYPE_LABEL, "label", g_strchomp(self->markup->str), "use-markup", TRUE,
                     "xalign", 0.0F, "yalign", 0.0F, "wrap", TRUE, "wrap-mode",
                     PANGO_WRAP_WORD_CHAR, "selectable", TRUE, "focusable", FALSE, NULL);

    if (css_class)
        gtk_widget_add_css_class(label, css_class);
    g_signal_connect(label, "activate-link", G_CALLBACK(on_link), NULL);
    g_string_truncate(self->markup, 0);
    g_string_truncate(self->plain, 0);
    return label;
}

static void
end_paragraph(Builder *self)
{
    if (self->markup->len == 0)
        return;

    GtkWidget *block = take_label(self, NULL);
    if (self->bullet) {
        GtkWidget *item = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);

        gtk_box_append(GTK_BOX(item),
                       g_object_new(GTK_TYPE_LABEL, "label", self->bullet, "yalign", 0.0F, NULL));
        gtk_widget_set_hexpand(block, TRUE);
        gtk_box_append(GTK_BOX(item), block);
        g_clear_pointer(&self->bullet, g_free);
        block = item;
    }
    gtk_box_append(self->box, block);
}

/* As code hosts make it: lower case, with hyphens for spaces and no punctuation. */
static char *
make_anchor(const char *heading)
{
    GString *anchor = g_string_new(NULL);

    for (const char *at = heading; *at; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);

        if (g_unichar_isalnum(character) || character == '-' || character == ' ')
            g_string_append_unichar(anchor, character == ' ' ? '-' : g_unichar_tolower(character));
    }
    return g_string_free(anchor, FALSE);
}

static void
end_heading(Builder *self, int level)
{
    char *anchor = make_anchor(self->plain->str);
    GtkWidget *label = take_label(self, level == 1   ? "title-1"
                                        : level == 2 ? "title-3"
                                                     : "heading");

    g_object_set_data_full(G_OBJECT(label), ANCHOR_KEY, anchor, g_free);
    gtk_box_append(self->box, label);
}

static void
end_cell(Builder *self, GtkGrid *table, int column, int row)
{
    int length = (int)g_utf8_strlen(self->plain->str, -1);
    GtkWidget *label = take_label(self, row == 0 ? "sx-header" : NULL);

    gtk_label_set_width_chars(GTK_LABEL(label), MIN(length, SHORT_CELL) / 2);
    gtk_label_set_max_width_chars(GTK_LABEL(label), column == 0 ? SHORT_CELL : -1);
    gtk_widget_set_hexpand(label, column > 0);
    gtk_grid_attach(table, label, column, row, 1, 1);
}

static void
end_picture(Builder *self, const char *name)
{
    g_autofree char *path = g_strconcat(FOLDER, name, NULL);
    GtkWidget *picture = gtk_picture_new_for_resource(path);
    GdkPaintable *image = gtk_picture_get_paintable(GTK_PICTURE(picture));

    gtk_picture_set_alternative_text(GTK_PICTURE(picture), self->plain->str);
    gtk_picture_set_content_fit(GTK_PICTURE(picture), GTK_CONTENT_FIT_SCALE_DOWN);
    gtk_widget_set_size_request(
        picture, -1, image ? MIN(gdk_paintable_get_intrinsic_height(image), PICTURE_HEIGHT) : -1);
    gtk_box_append(self->box, picture);
    g_string_truncate(self->plain, 0);
    self->in_picture = FALSE;
}

static void
add_text(Builder *self, const char *text)
{
    g_autofree char *escaped = g_markup_escape_text(text, -1);

    g_string_append(self->plain, text);
    if (!self->in_picture)
        g_string_append(self->markup, escaped);
}

static void add_node(Builder *self, cmark_node *node);

static void
add_children(Builder *self, cmark_node *node)
{
    if (cmark_node_get_literal(node))
        add_text(self, cmark_node_get_literal(node));
    for (cmark_node *child = cmark_node_first_child(node); child; child = cmark_node_next(child))
        add_node(self, child);
}

static void
add_span(Builder *self, cmark_node *node, const char *tag)
{
    g_string_append_printf(self->markup, "<%s>", tag);
    add_children(self, node);
    g_string_append_printf(self->markup, "</%s>", tag);
}

static void
add_link(Builder *self, cmark_node *node)
{
    g_autofree char *target = sx_help_resolve(self->page, cmark_node_get_url(node));
    g_autofree char *tag = target ? g_markup_printf_escaped("<a href='%s'>", target) : NULL;

    g_string_append(self->markup, tag ? tag : "");
    add_children(self, node);
    g_string_append(self->markup, tag ? "</a>" : "");
}

static void
add_picture(Builder *self, cmark_node *node)
{
    g_autofree char *name = sx_help_resolve(self->page, cmark_node_get_url(node));

    end_paragraph(self);
    self->in_picture = TRUE;
    add_children(self, node);
    end_picture(self, name);
}

static void
add_list(Builder *self, cmark_node *list)
{
    gboolean has_numbers = cmark_node_get_list_type(list) == CMARK_ORDERED_LIST;
    int number = cmark_node_get_list_start(list);

    for (cmark_node *item = cmark_node_first_child(list); item; item = cmark_node_next(item)) {
        g_free(self->bullet);
        self->bullet = has_numbers ? g_strdup_printf("%d.", number++) : g_strdup("•");
        add_children(self, item);
    }
}

static void
add_table(Builder *self, cmark_node *table)
{
    GtkGrid *grid = GTK_GRID(gtk_grid_new());
    int row = 0;

    for (cmark_node *line = cmark_node_first_child(table); line; line = cmark_node_next(line)) {
        int column = 0;

        for (cmark_node *cell = cmark_node_first_child(line); cell; cell = cmark_node_next(cell)) {
            add_children(self, cell);
            end_cell(self, grid, column++, row);
        }
        row++;
    }
    gtk_box_append(self->box, GTK_WIDGET(grid));
}

static void
add_node(Builder *self, cmark_node *node)
{
    switch (cmark_node_get_type(node)) {
    case CMARK_NODE_PARAGRAPH:
        add_children(self, node);
        end_paragraph(self);
        break;
    case CMARK_NODE_HEADING:
        add_children(self, node);
        end_heading(self, cmark_node_get_heading_level(node));
        break;
    case CMARK_NODE_CODE_BLOCK:
        add_children(self, node);
        gtk_box_append(self->box, take_label(self, "sx-code"));
        break;
    case CMARK_NODE_LIST:
        add_list(self, node);
        break;
    case CMARK_NODE_SOFTBREAK:
    case CMARK_NODE_LINEBREAK:
        add_text(self, " ");
        break;
    case CMARK_NODE_EMPH:
        add_span(self, node, "i");
        break;
    case CMARK_NODE_STRONG:
        add_span(self, node, "b");
        break;
    case CMARK_NODE_CODE:
        add_span(self, node, "tt");
        break;
    case CMARK_NODE_LINK:
        add_link(self, node);
        break;
    case CMARK_NODE_IMAGE:
        add_picture(self, node);
        break;
    default:
        /* An extension's types have no constants. */
        if (g_str_equal(cmark_node_get_type_string(node), "table"))
            add_table(self, node);
        else
            add_children(self, node);
    }
}

static cmark_node *
parse(const char *text)
{
    cmark_parser *parser = cmark_parser_new(CMARK_OPT_DEFAULT);

    cmark_gfm_core_extensions_ensure_registered();
    cmark_parser_attach_syntax_extension(parser, cmark_find_syntax_extension("table"));
    cmark_parser_feed(parser, text, strlen(text));

    cmark_node *document = cmark_parser_finish(parser);
    cmark_parser_free(parser);
    return document;
}

GtkWidget *
sx_help_page_new(const char *page)
{
    g_autofree char *text = sx_help_read(page);
    cmark_node *document = parse(text);
    g_autoptr(GString) markup = g_string_new(NULL);
    g_autoptr(GString) plain = g_string_new(NULL);
    Builder self = {page, GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 10)), markup, plain};

    gtk_widget_add_css_class(GTK_WIDGET(self.box), "sx-help");
    add_children(&self, document);
    cmark_node_free(document);
    g_free(self.bullet);
    return GTK_WIDGET(self.box);
}

GtkWidget *
sx_help_page_find_heading(GtkWidget *page, const char *anchor)
{
    GtkWidget *block = gtk_widget_get_first_child(page);

    while (block && g_strcmp0(g_object_get_data(G_OBJECT(block), ANCHOR_KEY), anchor) != 0)
        block = gtk_widget_get_next_sibling(block);
    return block;
}
