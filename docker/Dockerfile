# The recon command. Untested: see docs/neo4j.md. Build from the project's root:
#   docker build --file docker/Dockerfile --tag recon .
FROM python:3.12-slim
COPY pyproject.toml README.md LICENSE /source/
COPY cypher /source/cypher
COPY recon /source/recon
RUN pip install --no-cache-dir /source && rm -r /source
COPY docker/recon.sh /recon.sh
# The command runs as the owner of /data, who cannot write beside the package.
RUN install -d -m 1777 /cache
ENV HOME=/tmp NUMBA_CACHE_DIR=/cache
WORKDIR /data
ENTRYPOINT ["sh", "/recon.sh"]
