"""Proxies and certificates."""

import socket
import ssl
from datetime import UTC, datetime, timedelta
from ipaddress import ip_address
from typing import NamedTuple

import httpx
import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import (
    Encoding,
    NoEncryption,
    PrivateFormat,
    pkcs7,
)

from data.messages import DataError, no_progress
from data.sources import network
from data.sources.certificates import complete_chain, trusting
from data.sources.download import download
from data.sources.proxies import proxy_for
from tests.data.sources.serving import FileServer, SocksServer, running


class Issued(NamedTuple):
    certificate: x509.Certificate
    key: ec.EllipticCurvePrivateKey

    def as_bytes(self, encoding=Encoding.DER):
        return self.certificate.public_bytes(encoding)


def issue(name, by=None, *, at=None, ca=True, days=30, host="127.0.0.1", issuer_name=None):
    """A certificate signed `by` another or by itself, whose issuer's is published `at`."""
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    subject = x509.Name.from_rfc4514_string(f"CN={name}")
    issuer = by.certificate.subject if by else subject
    signer = by.key if by else key
    builder = x509.CertificateBuilder(
        x509.Name.from_rfc4514_string(f"CN={issuer_name}") if issuer_name else issuer,
        subject,
        key.public_key(),
        x509.random_serial_number(),
        (now - timedelta(9)).replace(tzinfo=None),
        (now + timedelta(days)).replace(tzinfo=None),
    )
    critical = [
        x509.BasicConstraints(ca, None),
        x509.KeyUsage(True, *[False] * 4, ca, ca, False, False),
    ]
    others = [
        x509.SubjectKeyIdentifier.from_public_key(key.public_key()),
        x509.AuthorityKeyIdentifier.from_issuer_public_key(signer.public_key()),
        x509.SubjectAlternativeName([x509.IPAddress(ip_address(host))]),
    ]
    if at:
        place = x509.AccessDescription(x509.OID_CA_ISSUERS, x509.UniformResourceIdentifier(at))
        others.append(x509.AuthorityInformationAccess([place]))
    for extension in critical + others:
        builder = builder.add_extension(extension, extension in critical)
    return Issued(builder.sign(signer, hashes.SHA256()), key)


@pytest.fixture
def get(tmp_path):
    def content(url):
        download(url, tmp_path / "file.part", no_progress)
        return (tmp_path / "file.part").read_bytes()

    return content


@pytest.fixture(params=["3.11", "3.13"])
def root(request, write, monkeypatch):
    """The one trusted root, under the default flags of older and of newer Pythons."""
    root, usual = issue("Root"), ssl.create_default_context
    monkeypatch.setenv("SSL_CERT_FILE", str(write(root.as_bytes(Encoding.PEM), "roots.pem")))

    def default_context(*arguments, **named):
        context = usual(*arguments, **named)
        newer = ssl.VERIFY_X509_PARTIAL_CHAIN | ssl.VERIFY_X509_STRICT
        context.verify_flags |= newer if request.param == "3.13" else 0
        return context

    monkeypatch.setattr(ssl, "create_default_context", default_context)
    return root


@pytest.fixture
def secure(server, write):
    """A server that presents a leaf alone, which says that its issuer is at /issuer."""

    def start(issuer, **more):
        leaf = issue("Leaf", issuer, at=f"{server.url}/issuer", ca=False, **more)
        key = leaf.key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption())
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(write(key + leaf.as_bytes(Encoding.PEM), "leaf.pem"))
        return running(FileServer(context))

    return start


@pytest.mark.parametrize("form", ["DER", "PEM", "PKCS7"])
def test_a_missing_intermediate_is_fetched(root, server, secure, get, form):
    link = issue("Link", root)
    packed = pkcs7.serialize_certificates([root.certificate, link.certificate], Encoding.DER)
    server.put("/issuer", packed if form == "PKCS7" else link.as_bytes(getattr(Encoding, form)))
    with secure(link) as site:
        assert get(site.put("/file", "counts")) == b"counts"
        assert len(site.requests) == 1


def test_two_links_after_a_redirect_and_through_a_proxy(root, server, secure, get, monkeypatch):
    upper = issue("Upper", root)
    lower = issue("Lower", upper, at=server.put("/upper", upper.as_bytes()))
    server.put("/issuer", lower.as_bytes())
    with secure(lower) as site, running(SocksServer()) as proxy:
        monkeypatch.setenv("ALL_PROXY", proxy.url)
        server.script = [(302, {"Location": site.put("/file", "counts")})]
        assert get(f"{server.url}/moved") == b"counts"
        assert proxy.ports.count(site.server_port) == 3  # refused, looked at, and verified


@pytest.mark.parametrize(
    "fault",
    [
        *("self-signed", "self-signed in other capitals", "another root", "a root's name"),
        *("not an authority", "expired", "other host", "not published", "self-signed leaf"),
    ],
)
def test_what_does_not_chain_to_a_trusted_root_is_refused(root, server, secure, get, fault):
    stranger = issue("Root" if fault == "a root's name" else "Stranger")
    link = {
        "self-signed": stranger,
        "self-signed in other capitals": issue("Link", issuer_name="LINK"),
        "another root": issue("Link", stranger, at=server.put("/root", stranger.as_bytes())),
        "a root's name": issue("Link", stranger),
        "not an authority": issue("Link", root, ca=False),
        "expired": issue("Link", root, days=-1),
    }.get(fault) or issue("Link", root)
    server.put("/issuer", "<html>" if fault == "not published" else link.as_bytes())
    host = "127.0.0.2" if fault == "other host" else "127.0.0.1"
    with secure(None if fault == "self-signed leaf" else link, host=host) as site:
        with pytest.raises(DataError, match="cannot be verified"):
            get(site.put("/file", "counts"))
        assert site.requests == []


def test_a_fetched_certificate_is_never_a_root(root):
    link, context = issue("Link", root), trusting()
    leaf = issue("Leaf", link, at="http://issuer.invalid", ca=False)
    assert complete_chain(context, leaf.as_bytes(), lambda url: link.as_bytes())
    assert not context.verify_flags & ssl.VERIFY_X509_PARTIAL_CHAIN
    assert trusting().get_ca_certs(binary_form=True) == [root.as_bytes()]


def test_roots_in_a_folder_complete_a_chain(root, server, secure, get, tmp_path, monkeypatch):
    monkeypatch.delenv("SSL_CERT_FILE")
    monkeypatch.setenv("SSL_CERT_DIR", str(tmp_path / "roots"))
    (tmp_path / "roots").mkdir()
    (tmp_path / "roots.pem").rename(tmp_path / "roots/root.pem")
    link = issue("Link", root)
    server.put("/issuer", link.as_bytes())
    with secure(link) as site:
        assert get(site.put("/file", "counts")) == b"counts"


@pytest.mark.parametrize("setting", ["SSL_CERT_FILE", "SSL_CERT_DIR"])
@pytest.mark.parametrize("name", ["missing.pem", "cases.csv"])
def test_missing_roots_are_named_where_they_matter(server, get, write, monkeypatch, setting, name):
    monkeypatch.setenv(setting, str(write("no certificate").with_name(name)))
    with pytest.raises(DataError, match=f"{setting} names .*{name}"):
        get(server.url.replace("http:", "https:"))
    assert get(server.put("/file", "counts")) == b"counts"


@pytest.mark.parametrize("scheme", ["socks5", "socks5h", "socks"])
def test_a_socks_proxy_is_used(server, get, monkeypatch, scheme):
    with running(SocksServer()) as proxy:
        monkeypatch.setenv("ALL_PROXY", proxy.url.replace("socks5", scheme))
        assert get(server.put("/file", "counts")) == b"counts"
        assert proxy.ports == [server.server_port]


def test_an_http_proxy_is_used(server, get, monkeypatch):
    monkeypatch.setenv("HTTP_PROXY", server.url.removeprefix("http://"))
    server.put(f"{server.url}/file", "by proxy")  # a proxy is asked for the whole address
    assert get(f"{server.url}/file") == b"by proxy"


@pytest.mark.parametrize("form", ["socks5://u:secret@{}", "http://{}", "socks4://{}", "http://[{}"])
def test_a_proxy_that_cannot_be_used_is_named(server, get, monkeypatch, form):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        monkeypatch.setenv("ALL_PROXY", form.format(f"127.0.0.1:{closed.getsockname()[1]}"))
        with pytest.raises(DataError, match="ALL_PROXY") as refusal:
            get(server.put("/file", "counts"))
    assert "secret" not in str(refusal.value)


def test_a_port_that_speaks_no_socks_is_given_up(server, get, monkeypatch):
    monkeypatch.setattr(network, "TIMEOUT", httpx.Timeout(0.05))
    monkeypatch.setenv("ALL_PROXY", server.url.replace("http:", "socks5:"))
    with pytest.raises(DataError, match="ALL_PROXY: timed out"):
        get(server.put("/file", "counts"))


@pytest.mark.parametrize(
    ("no_proxy", "url", "direct"),
    [
        ("localhost,[::1]", "http://[::1]:8080/", True),
        ("[::1]:8080", "http://[::1]:8080/", True),
        ("[::1]:8081", "http://[::1]:8080/", False),
        ("::1", "http://[::1]/", True),
        ("[::1], fd00::/8", "http://[fd12::1]/", True),
        ("[::1], fd00::/8", "http://127.0.0.1/", False),
        ("127.0.0.0/8", "http://127.0.0.9/", True),
        ("0.0.1", "http://127.0.0.1/", False),
        (".example.org", "https://data.example.org/", True),
        ("*.example.org", "https://data.example.org/", True),
        ("EXAMPLE.org:443", "https://example.org/", True),
        ("example.org,", "https://myexample.org/", False),
        ("a,*", "https://example.org/", True),
    ],
)
def test_no_proxy(monkeypatch, no_proxy, url, direct):
    monkeypatch.setenv("ALL_PROXY", "socks5://proxy.invalid")
    monkeypatch.setenv("NO_PROXY", no_proxy)
    assert (proxy_for(httpx.URL(url)) is None) == direct
