//! TLS: a server signs its own certificate, and a client trusts it only by its fingerprint.

use std::io;
use std::sync::Arc;

use tokio_rustls::rustls::client::Resumption;
use tokio_rustls::rustls::client::danger::{
    HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier,
};
use tokio_rustls::rustls::crypto::{self, WebPkiSupportedAlgorithms};
use tokio_rustls::rustls::pki_types::{CertificateDer, PrivateKeyDer, ServerName, UnixTime};
use tokio_rustls::rustls::{
    CertificateError, ClientConfig, DigitallySignedStruct, Error as TlsError, ServerConfig,
    SignatureScheme, version,
};
use tokio_rustls::{TlsAcceptor, TlsConnector};

use super::address::Code;

#[allow(
    deprecated,
    reason = "ring has no post-quantum key exchange, but it builds in seconds"
)]
pub(super) fn provider() -> crypto::CryptoProvider {
    crypto::ring::default_provider()
}

/// Makes a server's TLS acceptor. Fails unless `private_key`, in PKCS #8, matches the certificate.
pub fn acceptor(certificate: &[u8], private_key: &[u8]) -> io::Result<TlsAcceptor> {
    let key = PrivateKeyDer::Pkcs8(private_key.to_vec().into());
    let certificate = CertificateDer::from(certificate.to_vec());
    let mut config = ServerConfig::builder_with_provider(provider().into())
        .with_safe_default_protocol_versions()
        .and_then(|it| {
            it.with_no_client_auth()
                .with_single_cert(vec![certificate], key)
        })
        .map_err(io::Error::other)?;
    config.send_tls13_tickets = 0;
    Ok(Arc::new(config).into())
}

pub fn connector(fingerprint: Code) -> io::Result<TlsConnector> {
    let provider = provider();
    let pinned = FingerprintCheck {
        fingerprint,
        algorithms: provider.signature_verification_algorithms,
    };
    let mut config = ClientConfig::builder_with_provider(provider.into())
        .with_protocol_versions(&[&version::TLS13])
        .map_err(io::Error::other)?
        .dangerous()
        .with_custom_certificate_verifier(Arc::new(pinned))
        .with_no_client_auth();
    config.resumption = Resumption::disabled();
    Ok(Arc::new(config).into())
}

/// Whether a handshake failed because the server is not the one that the fingerprint names.
pub fn is_wrong_certificate(error: &io::Error) -> bool {
    let cause = error.get_ref().and_then(|cause| cause.downcast_ref());
    matches!(cause, Some(TlsError::InvalidCertificate(_)))
}

/// A verifier that accepts a certificate by its fingerprint, with no certificate authority. The
/// server must still prove that it has the private key.
#[derive(Debug)]
struct FingerprintCheck {
    fingerprint: Code,
    algorithms: WebPkiSupportedAlgorithms,
}

impl ServerCertVerifier for FingerprintCheck {
    fn verify_server_cert(
        &self,
        certificate: &CertificateDer,
        _intermediates: &[CertificateDer],
        _name: &ServerName,
        _ocsp: &[u8],
        _now: UnixTime,
    ) -> Result<ServerCertVerified, TlsError> {
        match Code::fingerprint(certificate) == self.fingerprint {
            true => Ok(ServerCertVerified::assertion()),
            false => Err(CertificateError::ApplicationVerificationFailure.into()),
        }
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, TlsError> {
        crypto::verify_tls12_signature(message, certificate, signature, &self.algorithms)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, TlsError> {
        crypto::verify_tls13_signature(message, certificate, signature, &self.algorithms)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.algorithms.supported_schemes()
    }
}
