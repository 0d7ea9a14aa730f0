# The recon command. Untested: see docs/neo4j.md. Build from the project's root:
#   docker build --file docker/Dockerfile --tag recon .
FROM python:3.12-slim
COPY pyproject.toml README.md LICENSE /source/
COPY cypher /source/cypher
COPY recon /source/recon
RUN pip install --no-cache-dir /source && rm -r /source
COPY docker/recon.sh /recon.sh
ENV HOME=/tmp
WORKDIR /data
ENTRYPOINT ["sh", "/recon.sh"]
