# `make image` passes other images as BASE and BUILDER where no registry can be reached.
ARG BASE=python:3.11-slim
ARG BUILDER=${BASE}

FROM ${BUILDER} AS build
ENV PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1
WORKDIR /source

# The libraries come first, so that an edit to the code does not install them again.
COPY pyproject.toml ./
COPY scripts/image_requirements.py scripts/
RUN python3 -m venv --without-pip /opt/dpda \
    && python3 scripts/image_requirements.py > requirements.txt \
    && python3 -m pip --python /opt/dpda/bin/python install --requirement requirements.txt \
    # Nodes use SCS's small solver, and its MKL build alone weighs 140 MB.
    && rm -f /opt/dpda/lib/*/site-packages/scs/_scs_mkl* \
    && find /opt/dpda/lib/*/site-packages/numpy /opt/dpda/lib/*/site-packages/scipy \
        -type d -name tests -prune -exec rm -rf {} +

FROM build AS project
COPY . .
RUN python3 -m pip --python /opt/dpda/bin/python install --no-deps --prefix /project .

FROM ${BASE}
COPY --from=build /opt/dpda /opt/dpda
COPY --from=project /project /opt/dpda
# The same number as coordinator.deploy.access.CONTAINER_USER.
USER 10001:10001
ENV PATH=/opt/dpda/bin:$PATH HOME=/tmp PYTHONUNBUFFERED=1 OPENBLAS_NUM_THREADS=1
ENTRYPOINT ["dpda"]
CMD ["--help"]
