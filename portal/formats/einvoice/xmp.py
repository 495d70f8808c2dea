"""How a PDF/A-3 announces the ZUGFeRD invoice inside it."""

FILENAME = "factur-x.xml"
# In Germany, the XML and the pages are two forms of one invoice.
RELATIONSHIP = "Alternative"

NAMESPACE = "urn:factur-x:pdfa:CrossIndustryDocument:invoice:1p0#"
PDFA = "http://www.aiim.org/pdfa/ns"
# Each property with its value and its meaning.
PROPERTIES = {
    "DocumentType": ("INVOICE", "The kind of document"),
    "DocumentFileName": (FILENAME, "The embedded file"),
    "Version": ("1.0", "The version of its schema"),
    "ConformanceLevel": ("EN 16931", "Its profile"),
}


def descriptions() -> bytes:
    """For the XMP's rdf:RDF: the properties, and the extension schema that PDF/A asks for."""
    values = "".join(f"<fx:{name}>{value}</fx:{name}>" for name, (value, _) in PROPERTIES.items())
    declarations = "".join(
        f"""<rdf:li rdf:parseType="Resource">
          <pdfaProperty:name>{name}</pdfaProperty:name>
          <pdfaProperty:valueType>Text</pdfaProperty:valueType>
          <pdfaProperty:category>external</pdfaProperty:category>
          <pdfaProperty:description>{meaning}</pdfaProperty:description>
        </rdf:li>"""
        for name, (_, meaning) in PROPERTIES.items()
    )
    return f"""
      <rdf:Description rdf:about="" xmlns:fx="{NAMESPACE}">{values}</rdf:Description>
      <rdf:Description rdf:about="" xmlns:pdfaExtension="{PDFA}/extension/"
          xmlns:pdfaSchema="{PDFA}/schema#" xmlns:pdfaProperty="{PDFA}/property#">
        <pdfaExtension:schemas><rdf:Bag><rdf:li rdf:parseType="Resource">
          <pdfaSchema:schema>Factur-X PDFA Extension Schema</pdfaSchema:schema>
          <pdfaSchema:namespaceURI>{NAMESPACE}</pdfaSchema:namespaceURI>
          <pdfaSchema:prefix>fx</pdfaSchema:prefix>
          <pdfaSchema:property><rdf:Seq>{declarations}</rdf:Seq></pdfaSchema:property>
        </rdf:li></rdf:Bag></pdfaExtension:schemas>
      </rdf:Description>
    """.encode()
