# `make image` passes other images as BASE and BUILDER where no registry can be reached.
ARG BASE=python:3.11-slim
ARG BUILDER=${BASE}

# The libraries are a stage of their own, so that an edit to the code does not install them again.
FROM ${BUILDER} AS libraries
COPY pyproject.toml scripts/image_requirements.py /needs/
# Nodes use SCS's small solver, and its MKL build alone weighs 140 MB.
RUN cd /needs && python3 image_requirements.py > requirements.txt \
    && python3 -m venv --without-pip /opt/dpda \
    && python3 -m pip --python /opt/dpda/bin/python install --no-cache-dir -r requirements.txt \
    && cd /opt/dpda/lib/*/site-packages \
    && rm -f scs/_scs_mkl* \
    && find networkx numpy scipy -type d -name tests -prune -exec rm -r {} +

FROM libraries AS project
COPY . /source
RUN python3 -m pip --python /opt/dpda/bin/python install --no-deps --prefix /project /source

FROM ${BASE}
# For `--packets`: what programs a router, and what users measure it with.
RUN command -v nft || (apt-get update \
    && DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends \
        iperf3 iproute2 iputils-ping nftables traceroute \
    && rm -r /var/lib/apt/lists/*) || echo "warning: this image will not do for --packets"
# The same number as coordinator.deploy.access.CONTAINER_USER.
USER 10001:10001
ENV PATH=/opt/dpda/bin:$PATH:/usr/sbin HOME=/tmp PYTHONUNBUFFERED=1 OPENBLAS_NUM_THREADS=1
ENTRYPOINT ["dpda"]
COPY --from=libraries /opt/dpda /opt/dpda
COPY --from=project /project /opt/dpda
