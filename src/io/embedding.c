#include "io/embedding.h"

#include <glib/gi18n.h>
#include <libxml/xmlreader.h>
#include <string.h>

/* Base64 keeps every byte, where XML and editors would change control characters and spaces. */
#define OPENING "<separatrix:document>"
#define CLOSING "</separatrix:document>"
#define PNG_SIGNATURE "\x89PNG"

/* What an XML file holds, up to the end of the embedded document. */
typedef struct {
    char *root;       /* the first element's name; NULL if there is none */
    GString *encoded; /* NULL if there is no embedded document */
    gboolean broken;
    int line; /* where it is broken */
} Xml;

static void
xml_clear(Xml *self)
{
    g_free(self->root);
    if (self->encoded)
        g_string_free(self->encoded, TRUE);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Xml, xml_clear)

char *
sx_embedding_wrap(const char *text)
{
    g_autofree char *encoded = g_base64_encode((const guint8 *)text, strlen(text));

    return g_strconcat(OPENING, encoded, CLOSING, NULL);
}

static gboolean
starts_with(const guint8 *data, gsize length, const char *prefix)
{
    return length >= strlen(prefix) && memcmp(data, prefix, strlen(prefix)) == 0;
}

static gboolean
is_at_embedding(xmlTextReaderPtr reader)
{
    return xmlStrEqual(xmlTextReaderConstLocalName(reader), (const xmlChar *)"document") &&
           xmlStrEqual(xmlTextReaderConstNamespaceUri(reader),
                       (const xmlChar *)SX_EMBEDDING_NAMESPACE);
}

static gboolean
is_sbml(const Xml *self)
{
    return g_strcmp0(self->root, "sbml") == 0;
}

static void
ignore_message(void *context, const char *format, ...)
{
}

/* With these options libxml2 loads no other file, and limits what entities expand to. */
static Xml
read_xml(const guint8 *data, gsize length)
{
    /* Its errors of encoding go to standard error otherwise. The handler is this thread's own. */
    xmlSetGenericErrorFunc(NULL, ignore_message);

    xmlTextReaderPtr reader =
        xmlReaderForMemory((const char *)data, (int)MIN(length, G_MAXINT), NULL, NULL,
                           XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING);
    Xml self = {0};
    int status = -1;

    while (reader && (status = xmlTextReaderRead(reader)) == 1) {
        int type = xmlTextReaderNodeType(reader);

        if (type == XML_READER_TYPE_ELEMENT && !self.root)
            self.root = g_strdup((const char *)xmlTextReaderConstLocalName(reader));
        if ((self.encoded && type == XML_READER_TYPE_END_ELEMENT) || is_sbml(&self))
            break;
        if (self.encoded && (type == XML_READER_TYPE_TEXT || type == XML_READER_TYPE_CDATA))
            g_string_append(self.encoded, (const char *)xmlTextReaderConstValue(reader));
        else if (!self.encoded && type == XML_READER_TYPE_ELEMENT &&
                 !xmlTextReaderIsEmptyElement(reader) && is_at_embedding(reader))
            self.encoded = g_string_new(NULL);
    }
    self.broken = status < 0;
    self.line = MAX(xmlTextReaderGetParserLineNumber(reader), 1);
    xmlFreeTextReader(reader);
    xmlSetGenericErrorFunc(NULL, NULL);
    return self;
}

gboolean
sx_embedding_is_png_or_xml(const guint8 *data, gsize length)
{
    if (starts_with(data, length, PNG_SIGNATURE) || starts_with(data, length, "<svg"))
        return TRUE;

    /* A table may start like XML, as with the header <DATE>,<CLOSE>. */
    g_auto(Xml) xml = read_xml(data, length);
    return !is_sbml(&xml) &&
           (!xml.broken || starts_with(data, length, "<?xml") || g_strcmp0(xml.root, "svg") == 0);
}

static char *
refuse(GError **error, const char *message)
{
    g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA, message);
    return NULL;
}

/* @encoded is NULL if the figure has no embedded document. */
static char *
decode(const char *encoded, gsize length, gboolean whole, GError **error)
{
    if (!encoded)
        return refuse(error, _("this figure does not carry a document"));

    g_autofree char *text = g_malloc0(length + 4);
    int state = 0;
    guint saved = 0;
    gsize size = g_base64_decode_step(encoded, length, (guint8 *)text, &state, &saved);

    if (!whole || !g_utf8_validate_len(text, size, NULL))
        return refuse(error, _("the document in this figure is damaged"));
    return g_strndup(text, size);
}

static char *
unwrap_png(const char *data, gsize length, GError **error)
{
    const char *opening = memmem(data, length, OPENING, strlen(OPENING));
    const char *start = opening ? opening + strlen(OPENING) : NULL;
    const char *end = start ? memmem(start, data + length - start, CLOSING, strlen(CLOSING)) : NULL;

    return decode(start, end ? (gsize)(end - start) : 0, end != NULL, error);
}

char *
sx_embedding_unwrap(const guint8 *data, gsize length, GError **error)
{
    if (starts_with(data, length, PNG_SIGNATURE))
        return unwrap_png((const char *)data, length, error);

    g_auto(Xml) xml = read_xml(data, length);
    if (xml.encoded)
        return decode(xml.encoded->str, xml.encoded->len, !xml.broken, error);
    if (xml.root && !g_str_equal(xml.root, "svg"))
        return refuse(error, _("it is XML, but neither SVG nor SBML"));
    if (!xml.broken)
        return decode(NULL, 0, TRUE, error);

    g_autofree char *message = g_strdup_printf(_("its XML is broken near line %d"), xml.line);
    return refuse(error, message);
}
