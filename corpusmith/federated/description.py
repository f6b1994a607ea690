"""What an endpoint says of itself: SRU's explain record, and the endpoint description of FCS."""

from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import urlsplit

from corpusmith.corpora.writers.xml import attributes, element
from corpusmith.federated.layers import result_id
from corpusmith.federated.records import DATA_VIEWS
from corpusmith.federated.requests import MOST_RECORDS, RECORD_SCHEMA, USUAL_RECORDS

EXPLAIN_SCHEMA = "http://explain.z3950.org/dtd/2.0/"

_SEARCH_INFO = "<zr:searchInfo/>\n"
"""The schema of SRU 2.0 demands this element, and that of 1.2 does not know it."""


@dataclass(frozen=True)
class Resource:
    """A corpus as the aggregator lists it."""

    pid: str
    title: str
    description: str
    institution: str
    page: str
    language: str
    """In ISO 639-3."""
    layers: Sequence[str]


def data_views(version: str) -> list[str]:
    """SRU 1.2 carries FCS 1.0, which has basic search alone."""
    return list(DATA_VIEWS) if version == "2.0" else ["hits"]


def explain_record(version: str, url: str, title: str) -> str:
    address = urlsplit(url)
    port = address.port or (443 if address.scheme == "https" else 80)
    server = attributes(protocol="SRU", version=version, transport=address.scheme)
    return f"""\
<zr:explain xmlns:zr="{EXPLAIN_SCHEMA}">
<zr:serverInfo{server}>
{element("zr:host", address.hostname)}{element("zr:port", str(port))}\
{element("zr:database", address.path.lstrip("/"))}</zr:serverInfo>
<zr:databaseInfo>
{element("zr:title", title, lang="en", primary="true")}</zr:databaseInfo>
<zr:indexInfo>
<zr:set identifier="{RECORD_SCHEMA}" name="fcs"/>
<zr:index search="true" scan="false" sort="false">
<zr:title lang="en" primary="true">Words</zr:title>
<zr:map primary="true"><zr:name set="fcs">words</zr:name></zr:map>
</zr:index>
</zr:indexInfo>
{_SEARCH_INFO if version == "2.0" else ""}<zr:schemaInfo>
<zr:schema identifier="{RECORD_SCHEMA}" name="fcs">
<zr:title lang="en" primary="true">CLARIN Federated Content Search</zr:title>
</zr:schema>
</zr:schemaInfo>
<zr:configInfo>
<zr:default type="numberOfRecords">{USUAL_RECORDS}</zr:default>
<zr:setting type="maximumRecords">{MOST_RECORDS}</zr:setting>
</zr:configInfo>
</zr:explain>"""


def endpoint_description(version: str, resources: Sequence[Resource]) -> str:
    is_advanced, views = version == "2.0", data_views(version)
    searches = ["basic", "advanced"] if is_advanced else ["basic"]
    capabilities = (
        element("ed:Capability", f"http://clarin.eu/fcs/capability/{kind}-search")
        for kind in searches
    )
    delivery = {"delivery-policy": "send-by-default"}
    supported = (
        element("ed:SupportedDataView", DATA_VIEWS[name], id=name, **delivery) for name in views
    )
    layers = (
        element("ed:SupportedLayer", layer, id=layer, **{"result-id": result_id(layer)})
        for layer in dict.fromkeys(layer for each in resources for layer in each.layers)
    )
    return (
        '<ed:EndpointDescription xmlns:ed="http://clarin.eu/fcs/endpoint-description" '
        f'version="{2 if is_advanced else 1}">\n'
        f"<ed:Capabilities>\n{''.join(capabilities)}</ed:Capabilities>\n"
        f"<ed:SupportedDataViews>\n{''.join(supported)}</ed:SupportedDataViews>\n"
        + f"<ed:SupportedLayers>\n{''.join(layers)}</ed:SupportedLayers>\n"
        * is_advanced
        + f"<ed:Resources>\n{''.join(_resource(each, views, is_advanced) for each in resources)}"
        "</ed:Resources>\n</ed:EndpointDescription>\n"
    )


def _resource(resource: Resource, views: Sequence[str], is_advanced: bool) -> str:
    # FCS demands an English title, and a corpus has only one.
    english = {"xml:lang": "en"}
    return (
        f"<ed:Resource{attributes(pid=resource.pid)}>\n"
        + element("ed:Title", resource.title, **english)
        + element("ed:Description", resource.description, **english)
        + element("ed:Institution", resource.institution, **english) * is_advanced
        + element("ed:LandingPageURI", resource.page)
        + f"<ed:Languages>\n{element('ed:Language', resource.language)}</ed:Languages>\n"
        + f"<ed:AvailableDataViews{attributes(ref=' '.join(views))}/>\n"
        + f"<ed:AvailableLayers{attributes(ref=' '.join(resource.layers))}/>\n" * is_advanced
        + "</ed:Resource>\n"
    )
