/* libSBML trusts its input: it follows references to other files, and recurses as deep as a formula
 * goes. So it is given a copy with nothing but the model, each element on its original line. */
#include "io/import/sbml/importer.h"
#include "lang/capacity.h"

#include <glib/gi18n.h>
#include <libxml/parser.h>
#include <string.h>

#define MATHML "http://www.w3.org/1998/Math/MathML"
#define PACKAGES "http://www.sbml.org/sbml/level3/version1/"
#define COMP PACKAGES "comp/version1"
#define RANDOM_FUNCTION "http://sbml.org/annotations/distribution"

#define MOST_ATTRIBUTES 32
#define MOST_FORMULA_BYTES (4 * SX_MAX_DEPTH) /* in Level 1, where a formula is an attribute */

/* With each submodel written out. The time that libSBML takes for that grows faster. */
#define MOST_COMPOSED_ELEMENTS 20000
#define DEEPEST_SUBMODEL 16

typedef struct {
    SxSbmlImporter *importer;
    const xmlNode *root;
    guint line;              /* that the copy has reached */
    GHashTable *definitions; /* id → the element of a model that submodels can name */
} Screen;

static const char *
name_of(const xmlNode *node)
{
    return (const char *)node->name;
}

static const char *
uri_of(const xmlNs *space)
{
    return space && space->href ? (const char *)space->href : "";
}

static gboolean
is_element(const xmlNode *node, const char *name)
{
    return node->type == XML_ELEMENT_NODE && g_str_equal(name_of(node), name);
}

static const char *
value_of(const xmlAttr *attribute)
{
    const xmlNode *text = attribute->children;

    return text && text->content ? (const char *)text->content : "";
}

static const char *
get_attribute(const xmlNode *node, const char *name)
{
    for (const xmlAttr *each = node->properties; each; each = each->next) {
        if (g_str_equal(each->name, name))
            return value_of(each);
    }
    return "";
}

static void
go_to(Screen *self, const xmlNode *node)
{
    self->importer->line = (guint)CLAMP(xmlGetLineNo(node), 1, G_MAXINT);
}

/* A paragraph to a line. */
static void
collect_text(GString *text, const xmlNode *node)
{
    static const char *const blocks[] = {"p", "div", "br", "li", "tr", "h1", "h2", "h3", NULL};

    if (node->type == XML_TEXT_NODE || node->type == XML_CDATA_SECTION_NODE) {
        for (const xmlChar *at = node->content; at && *at; at++)
            g_string_append_c(text, *at == '\n' ? ' ' : (char)*at);
    } else if (node->type == XML_ELEMENT_NODE && !is_element(node, "head")) {
        const char *gap = g_strv_contains(blocks, name_of(node)) ? "\n"
                          : is_element(node, "td")               ? " "
                                                                 : "";

        g_string_append(text, gap);
        for (const xmlNode *child = node->children; child; child = child->next)
            collect_text(text, child);
        g_string_append(text, gap);
    }
}

/* A package says whether it changes the mathematics. Of `distrib`, only the functions do, and those
 * are refused where they stand. */
static void
check_packages(Screen *self)
{
    for (const xmlAttr *each = self->root->properties; each; each = each->next) {
        const char *uri = uri_of(each->ns), *value = value_of(each);

        if (each->ns && g_str_equal(each->name, "required") && !g_str_equal(value, "false") &&
            !g_str_equal(value, "0") && !g_str_equal(uri, COMP) &&
            !g_str_has_prefix(uri, PACKAGES "distrib/"))
            sx_sbml_fail(self->importer, _("the SBML package “%s” is not supported"),
                         each->ns->prefix ? (const char *)each->ns->prefix : uri);
    }
}

/* Many tools write empty lists, which libSBML refuses. An empty formula can crash it. */
static gboolean
is_empty(const xmlNode *node)
{
    return (g_str_has_prefix(name_of(node), "listOf") || is_element(node, "math")) &&
           !xmlFirstElementChild((xmlNode *)node);
}

/* Whether it has no bearing on the equations. */
static gboolean
leave_out(Screen *self, const xmlNode *node)
{
    static const char *const remarks[] = {"notes", "annotation", "annotation-xml", "message", NULL};
    const char *uri = uri_of(node->ns);

    if (is_element(node, "notes") && is_element(node->parent, "model"))
        collect_text(self->importer->description, node);
    for (const xmlNode *child = node->children; child; child = child->next) {
        if (is_element(child, "distribution") && g_str_equal(uri_of(child->ns), RANDOM_FUNCTION))
            sx_sbml_fail(self->importer, _("the random function “%s” is not supported"),
                         get_attribute(node->parent, "id"));
    }
    return g_strv_contains(remarks, name_of(node)) || is_empty(node) ||
           (node != self->root && g_str_has_prefix(uri, PACKAGES) && !g_str_equal(uri, COMP) &&
            !g_str_has_suffix(uri, "/core"));
}

/* Whether an element in a formula has what it needs, and stands where it can. libSBML takes some
 * that do not, and crashes on them later. */
static gboolean
is_well_placed(const xmlNode *node)
{
    static const char *const leaves[] = {"cn",         "csymbol",  "true", "false",
                                         "notanumber", "infinity", "pi",   "exponentiale",
                                         "piecewise",  NULL};
    static const char *const holders[] = {"apply", "semantics", "lambda", NULL};
    const xmlNode *first = xmlFirstElementChild((xmlNode *)node), *parent = node->parent;
    gboolean is_head = is_element(parent, "apply") && node == xmlFirstElementChild(node->parent);

    if (g_str_has_prefix(name_of(node), "annotation"))
        return is_element(parent, "semantics");
    if (!g_str_equal(uri_of(node->ns), MATHML))
        return FALSE;
    if (is_element(node, "ci"))
        return !first && node->children && !xmlIsBlankNode(node->children);
    if (is_element(node, "sep"))
        return is_element(parent, "cn");
    if (is_element(node, "bvar"))
        return first && is_element(parent, "lambda");
    if (is_element(node, "degree") || is_element(node, "logbase"))
        return first && is_element(parent, "apply") && !is_head;
    if (is_element(node, "piece") || is_element(node, "otherwise"))
        return first && is_element(parent, "piecewise");
    if (g_strv_contains(holders, name_of(node)))
        return first && !is_head && !g_str_has_prefix(name_of(first), "annotation");
    return g_strv_contains(leaves, name_of(node)) || (is_head && !first);
}

static void
copy_text(GString *xml, const char *text)
{
    for (const char *at = text; *at; at++) {
        if (strchr("<>&\"", *at))
            g_string_append_printf(xml, "&#%d;", *at);
        else
            g_string_append_c(xml, g_ascii_isspace(*at) ? ' ' : *at);
    }
}

static void
copy_attributes(Screen *self, const xmlNode *node)
{
    GString *xml = self->importer->xml;
    guint count = 0;

    for (const xmlAttr *each = node->properties; each; each = each->next) {
        gboolean is_comp = g_str_equal(uri_of(each->ns), COMP);

        if (each->ns && !(is_comp && self->importer->has_submodels))
            continue;
        if (count++ > MOST_ATTRIBUTES ||
            (g_str_equal(each->name, "formula") && strlen(value_of(each)) > MOST_FORMULA_BYTES))
            sx_sbml_fail(self->importer, _("the element “%s” is too large"), name_of(node));
        g_string_append_printf(xml, " %s%s=\"", is_comp ? "comp:" : "", (const char *)each->name);
        copy_text(xml, value_of(each));
        g_string_append_c(xml, '"');
    }
}

/* Returns how deep a formula in it can be, once libSBML has made each sum a chain of pairs. */
static guint
copy_element(Screen *self, const xmlNode *node)
{
    SxSbmlImporter *importer = self->importer;
    const char *uri = uri_of(node->ns);
    const char *prefix = g_str_equal(uri, COMP) ? "comp:" : "";
    guint depth = 0, n_children = 0;

    go_to(self, node);
    if (node != self->root && g_str_equal(uri_of(node->parent->ns), MATHML) &&
        !is_well_placed(node))
        sx_sbml_fail(importer, _("this is not valid MathML: “%s” is empty or out of place"),
                     name_of(node));
    if (importer->error || leave_out(self, node) || (*prefix && !importer->has_submodels))
        return 0;
    for (; self->line < importer->line; self->line++)
        g_string_append_c(importer->xml, '\n');
    g_string_append_printf(importer->xml, "<%s%s", prefix, name_of(node));
    if (node == self->root && importer->has_submodels)
        g_string_append(importer->xml, " xmlns:comp=\"" COMP "\"");
    if (!*prefix && (node == self->root || !g_str_equal(uri, uri_of(node->parent->ns)))) {
        g_string_append(importer->xml, " xmlns=\"");
        copy_text(importer->xml, uri);
        g_string_append_c(importer->xml, '"');
    }
    copy_attributes(self, node);
    g_string_append_c(importer->xml, '>');

    for (const xmlNode *child = node->children; child; child = child->next) {
        if (child->type == XML_ELEMENT_NODE) {
            guint below = copy_element(self, child);

            depth = MAX(depth, below);
            n_children++;
        } else if (child->type != XML_COMMENT_NODE && child->type != XML_PI_NODE &&
                   child->content && !xmlIsBlankNode(child)) {
            copy_text(importer->xml, (const char *)child->content);
        }
    }
    g_string_append_printf(importer->xml, "</%s%s>", prefix, name_of(node));
    depth += g_str_equal(uri, MATHML) ? n_children : 0;
    if (depth > SX_MAX_DEPTH)
        sx_sbml_fail(importer, _("this formula is too large"));
    return depth;
}

static void
find_definitions(Screen *self, const xmlNode *node)
{
    if (node->type != XML_ELEMENT_NODE || is_element(node, "annotation"))
        return;
    if (is_element(node, "model") || is_element(node, "modelDefinition"))
        g_hash_table_insert(self->definitions, (gpointer)get_attribute(node, "id"), (gpointer)node);
    self->importer->has_submodels |= is_element(node, "submodel");
    if (is_element(node, "externalModelDefinition")) {
        go_to(self, node);
        sx_sbml_fail(self->importer,
                     _("the submodel “%s” is in another file, which is not read; save the model "
                       "flattened"),
                     get_attribute(node, "id"));
    }
    for (const xmlNode *child = node->children; child; child = child->next)
        find_definitions(self, child);
}

static void
count_composed(Screen *self, const xmlNode *node, guint depth, guint *count)
{
    if (node->type != XML_ELEMENT_NODE || self->importer->error || is_element(node, "annotation") ||
        is_element(node, "notes"))
        return;
    if (++*count > MOST_COMPOSED_ELEMENTS || depth > DEEPEST_SUBMODEL) {
        go_to(self, node);
        sx_sbml_fail(self->importer, _("the submodels are too large, or contain each other"));
    }
    if (is_element(node, "submodel")) {
        const xmlNode *definition =
            g_hash_table_lookup(self->definitions, get_attribute(node, "modelRef"));

        if (definition)
            count_composed(self, definition, depth + 1, count);
    }
    for (const xmlNode *child = node->children; child; child = child->next)
        count_composed(self, child, depth, count);
}

static void
screen_document(SxSbmlImporter *importer, xmlDoc *document)
{
    g_autoptr(GHashTable) definitions = g_hash_table_new(g_str_hash, g_str_equal);
    Screen self = {importer, xmlDocGetRootElement(document), 1, definitions};
    guint count = 0;

    if (document->intSubset) {
        sx_sbml_fail(importer, _("SBML has no DOCTYPE, and its entities are not read"));
        return;
    }
    go_to(&self, self.root);
    if (!is_element(self.root, "sbml"))
        sx_sbml_fail(importer, _("it is XML, but not SBML"));
    check_packages(&self);
    find_definitions(&self, self.root);
    if (importer->has_submodels)
        count_composed(&self, self.root, 0, &count);
    g_string_append(importer->xml, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>");
    copy_element(&self, self.root);
}

/* With these options libxml2 loads no other file, and limits how deep elements nest. */
void
sx_sbml_screen_xml(SxSbmlImporter *self)
{
    xmlParserCtxt *parser = xmlNewParserCtxt();
    xmlDoc *document = xmlCtxtReadMemory(parser, self->text, (int)strlen(self->text), NULL, "UTF-8",
                                         XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING |
                                             XML_PARSE_IGNORE_ENC | XML_PARSE_BIG_LINES);

    if (document) {
        screen_document(self, document);
    } else {
        const xmlError *cause = xmlCtxtGetLastError(parser);
        g_autofree char *message = g_utf8_make_valid(cause ? cause->message : "", -1);

        self->line = cause ? (guint)cause->line : 1;
        sx_sbml_fail(self, _("the XML is broken: %s"), g_strchomp(message));
    }
    xmlFreeDoc(document);
    xmlFreeParserCtxt(parser);
}
