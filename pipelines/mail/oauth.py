"""Gets the token for an XOAUTH2 login, with an application's client credentials."""

import os
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any
from urllib.parse import urlsplit

from wearline.pipelines.mail.refusals import Fault, Refusal
from wearline.transforms.errors import InputError

AUTHORITY_VARIABLE = "WEARLINE_OAUTH_AUTHORITY"
CLIENT_ID_VARIABLE = "WEARLINE_OAUTH_CLIENT_ID"
SECRET_VARIABLE = "WEARLINE_OAUTH_CLIENT_SECRET"
SCOPE_VARIABLE = "WEARLINE_OAUTH_SCOPE"
# This names what the token is for. Nothing is fetched from it.
_EXCHANGE_ONLINE = "https://outlook.office365.com/.default"
_TIMEOUT_S = 15
_TRY_LATER = "The token server is busy or out of reach."
_CHECK_CREDENTIALS = (
    f"Check {CLIENT_ID_VARIABLE}, and that {SECRET_VARIABLE} is a secret's value and not expired."
)


@dataclass(frozen=True)
class ClientCredentials:
    authority: str
    client_id: str
    secret: str = field(repr=False)
    scope: str = _EXCHANGE_ONLINE

    @classmethod
    def from_environment(cls) -> "ClientCredentials | None":
        names = (AUTHORITY_VARIABLE, CLIENT_ID_VARIABLE, SECRET_VARIABLE)
        given = {name: os.environ.get(name, "").strip() for name in names}
        if not any(given.values()):
            return None
        if unset := [name for name, value in given.items() if not value]:
            raise InputError(unset[0], "it is not set", f"OAuth needs all of {', '.join(names)}.")
        authority, client_id, secret = given.values()
        if not _names_a_tenant(authority):
            raise InputError(
                AUTHORITY_VARIABLE,
                "it is not an https address that ends with the tenant",
                "For Microsoft 365 it is https://login.microsoftonline.com/ and then the tenant's ID.",
            )
        return cls(
            authority, client_id, secret, os.environ.get(SCOPE_VARIABLE, "").strip() or _EXCHANGE_ONLINE
        )

    def token(self) -> str | Refusal:
        """A refusal may quote the secret, so the caller strikes that out."""
        from msal.exceptions import MsalServiceError

        try:
            answer = self._application.acquire_token_for_client([self.scope])
        except (OSError, MsalServiceError, RuntimeError) as error:
            if "CERTIFICATE_VERIFY_FAILED" in str(error):
                mend = "Name the certificate of the authority that signed it in SSL_CERT_FILE."
                return self._refusal(Fault.SETUP, "its certificate can't be verified", mend)
            return self._refusal(Fault.TEMPORARY, str(error), _TRY_LATER)
        except (ValueError, KeyError):
            mend = f"Check the tenant in {AUTHORITY_VARIABLE}."
            return self._refusal(Fault.SETUP, "it knows no such tenant, or is no token server", mend)
        if token := answer.get("access_token"):
            return str(token)
        words = f"{answer.get('error')}: {answer.get('error_description', '')}"
        if answer.get("error") in ("temporarily_unavailable", "server_error"):
            return self._refusal(Fault.TEMPORARY, words, _TRY_LATER)
        return self._refusal(Fault.SETUP, words, _CHECK_CREDENTIALS)

    @cached_property
    def _application(self) -> Any:
        """It keeps its token in memory. With no discovery and no region, it asks the authority alone."""
        import msal  # Only a server with OAuth pays for the import.

        return msal.ConfidentialClientApplication(
            self.client_id,
            client_credential=self.secret,
            authority=self.authority,
            instance_discovery=False,
            azure_region=False,
            verify=os.environ.get("SSL_CERT_FILE") or True,
            timeout=_TIMEOUT_S,
        )

    def _refusal(self, fault: Fault, words: str, mend: str) -> Refusal:
        return Refusal(fault, f"no token from {urlsplit(self.authority).netloc}: {words}", mend)


def _names_a_tenant(authority: str) -> bool:
    with suppress(ValueError):
        parts = urlsplit(authority)
        is_plain = parts.hostname and "@" not in parts.netloc and not parts.query
        return bool(parts.scheme == "https" and is_plain and parts.path.strip("/"))
    return False
