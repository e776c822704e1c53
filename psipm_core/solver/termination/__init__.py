"""When a run ends, and the proof of its status: a certificate, a cut or a cycle."""
