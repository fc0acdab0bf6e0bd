/* MD4C parses the Markdown. Each block becomes a label, a table a grid, and a picture itself. */
#include "app/help/help-page.h"

#include <md4c.h>

#define FOLDER "/org/separatrix/Separatrix/manual/"
#define ANCHOR_KEY "sx-anchor"
#define PICTURE_HEIGHT 380
#define SHORT_CELL 24 /* characters that a column need not wrap */

typedef struct {
    const char *page;
    GtkBox *box;
    GString *markup; /* of the block at hand */
    GString *plain;
    GtkGrid *table;
    int row;
    int column;
    guint next_item; /* its number; 0 in a list without numbers */
    char *bullet;    /* that waits for its text */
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
end_heading(Builder *self, guint level)
{
    char *anchor = make_anchor(self->plain->str);
    GtkWidget *label = take_label(self, level == 1   ? "title-1"
                                        : level == 2 ? "title-3"
                                                     : "heading");

    g_object_set_data_full(G_OBJECT(label), ANCHOR_KEY, anchor, g_free);
    gtk_box_append(self->box, label);
}

static void
end_cell(Builder *self, gboolean is_header)
{
    int length = (int)g_utf8_strlen(self->plain->str, -1);
    GtkWidget *label = take_label(self, is_header ? "sx-header" : NULL);

    gtk_label_set_width_chars(GTK_LABEL(label), MIN(length, SHORT_CELL) / 2);
    gtk_label_set_max_width_chars(GTK_LABEL(label), self->column == 0 ? SHORT_CELL : -1);
    gtk_widget_set_hexpand(label, self->column > 0);
    gtk_grid_attach(self->table, label, self->column++, self->row, 1, 1);
}

static int
enter_block(MD_BLOCKTYPE type, void *detail, void *data)
{
    Builder *self = data;

    end_paragraph(self);
    if (type == MD_BLOCK_UL || type == MD_BLOCK_OL)
        self->next_item = type == MD_BLOCK_OL ? ((MD_BLOCK_OL_DETAIL *)detail)->start : 0;
    if (type == MD_BLOCK_LI) {
        g_free(self->bullet);
        self->bullet =
            self->next_item > 0 ? g_strdup_printf("%u.", self->next_item++) : g_strdup("•");
    }
    if (type == MD_BLOCK_TABLE) {
        self->table = GTK_GRID(gtk_grid_new());
        gtk_box_append(self->box, GTK_WIDGET(self->table));
    }
    if (type == MD_BLOCK_TR) {
        self->row++;
        self->column = 0;
    }
    return 0;
}

static int
leave_block(MD_BLOCKTYPE type, void *detail, void *data)
{
    Builder *self = data;

    if (type == MD_BLOCK_H)
        end_heading(self, ((MD_BLOCK_H_DETAIL *)detail)->level);
    else if (type == MD_BLOCK_CODE)
        gtk_box_append(self->box, take_label(self, "sx-code"));
    else if (type == MD_BLOCK_TH || type == MD_BLOCK_TD)
        end_cell(self, type == MD_BLOCK_TH);
    else
        end_paragraph(self);
    return 0;
}

static char *
resolve_attribute(const Builder *self, const MD_ATTRIBUTE *attribute)
{
    g_autofree char *link = g_strndup(attribute->text, attribute->size);

    return sx_help_resolve(self->page, link);
}

static const char *
tag_of(MD_SPANTYPE type)
{
    return type == MD_SPAN_EM ? "i" : type == MD_SPAN_STRONG ? "b" : "tt";
}

static int
enter_span(MD_SPANTYPE type, void *detail, void *data)
{
    Builder *self = data;

    if (type == MD_SPAN_IMG) {
        end_paragraph(self);
        self->in_picture = TRUE;
    } else if (type == MD_SPAN_A) {
        g_autofree char *target = resolve_attribute(self, &((MD_SPAN_A_DETAIL *)detail)->href);
        g_autofree char *tag = target ? g_markup_printf_escaped("<a href='%s'>", target) : NULL;

        g_string_append(self->markup, tag ? tag : "");
    } else {
        g_string_append_printf(self->markup, "<%s>", tag_of(type));
    }
    return 0;
}

static void
end_picture(Builder *self, const char *name)
{
    g_autofree char *path = g_strconcat(FOLDER, name, NULL);
    GtkWidget *picture = gtk_picture_new_for_resource(path);

    gtk_picture_set_alternative_text(GTK_PICTURE(picture), self->plain->str);
    gtk_picture_set_content_fit(GTK_PICTURE(picture), GTK_CONTENT_FIT_SCALE_DOWN);
    gtk_widget_set_size_request(picture, -1, PICTURE_HEIGHT);
    gtk_box_append(self->box, picture);
    g_string_truncate(self->plain, 0);
    self->in_picture = FALSE;
}

static int
leave_span(MD_SPANTYPE type, void *detail, void *data)
{
    Builder *self = data;

    if (type == MD_SPAN_IMG) {
        g_autofree char *name = resolve_attribute(self, &((MD_SPAN_IMG_DETAIL *)detail)->src);

        end_picture(self, name);
    } else if (type == MD_SPAN_A) {
        g_autofree char *target = resolve_attribute(self, &((MD_SPAN_A_DETAIL *)detail)->href);

        g_string_append(self->markup, target ? "</a>" : "");
    } else {
        g_string_append_printf(self->markup, "</%s>", tag_of(type));
    }
    return 0;
}

static int
add_text(MD_TEXTTYPE type, const MD_CHAR *text, MD_SIZE size, void *data)
{
    Builder *self = data;
    g_autofree char *own = type == MD_TEXT_SOFTBR ? g_strdup(" ") : g_strndup(text, size);
    g_autofree char *escaped = g_markup_escape_text(own, -1);

    g_string_append(self->plain, own);
    if (!self->in_picture)
        g_string_append(self->markup, escaped);
    return 0;
}

GtkWidget *
sx_help_page_new(const char *page)
{
    const MD_PARSER parser = {
        0,       MD_FLAG_TABLES | MD_FLAG_NOHTML, enter_block, leave_block, enter_span, leave_span,
        add_text};
    g_autofree char *text = sx_help_read(page);
    g_autoptr(GString) markup = g_string_new(NULL);
    g_autoptr(GString) plain = g_string_new(NULL);
    Builder self = {page, GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 10)), markup, plain};

    gtk_widget_add_css_class(GTK_WIDGET(self.box), "sx-help");
    md_parse(text, (MD_SIZE)strlen(text), &parser, &self);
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
