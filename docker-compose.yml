# Written by `dpda deploy compose`. Start it with `docker compose up`; results go to runs/compose.
# DPDA_IMAGE names the image, and DPDA_WEB_PORT the live page's port on this machine's loopback.

x-base: &base
  image: "${DPDA_IMAGE:-dpda:local}"
  init: true
  read_only: true
  cap_drop: [ALL]
  dns:
  - "127.0.0.1"
  logging:
    driver: json-file
    options:
      max-size: "5m"
      max-file: "2"
  security_opt: [no-new-privileges]
  pull_policy: never
x-node: &node
  <<: *base
  command: [node, /etc/dpda/config.json]
  restart: "on-failure:8"
  healthcheck:
    test:
    - CMD-SHELL
    - "grep -q ':1BBC 00000000:0000 0A' /proc/net/tcp"
    interval: "10s"
    timeout: "30s"
    start_period: "5m"
  networks: [control]
  depends_on:
    setup: {condition: service_completed_successfully}
services:
  setup:
    <<: *base
    build: "."
    command:
    - deploy
    - setup
    - /deploy/collector.json
    - --url
    - "http://127.0.0.1:${DPDA_WEB_PORT:-8470}/"
    user: "0:0"
    cap_add: [CHOWN, DAC_OVERRIDE, FOWNER]
    network_mode: none
    volumes:
    - "./deploy:/deploy"
    - "./runs:/runs"
  collector:
    <<: *base
    command: [collector, /etc/dpda/config.json, --service]
    restart: "on-failure:8"
    stop_grace_period: "1m"
    healthcheck:
      test:
      - CMD-SHELL
      - "find /runs/compose/status.json -mmin -1 | grep -q ."
      interval: "10s"
      timeout: "30s"
      start_period: "5m"
    networks: [control, page]
    ports:
    - "127.0.0.1:${DPDA_WEB_PORT:-8470}:8470"
    tmpfs: [/tmp]
    volumes:
    - "./deploy/private/collector:/etc/dpda:ro"
    - "./runs:/runs"
    depends_on: [b1, b2, b3, b4, b5, b6, b7, b8, d1, d2, d3, d4, d5, d6, d7, d8, s1, s2, s3, s4, s5,
      s6, s7, s8]
  b1:
    <<: *node
    labels: {dpda.node: b1}
    volumes:
    - "./deploy/private/b1:/etc/dpda:ro"
  b2:
    <<: *node
    labels: {dpda.node: b2}
    volumes:
    - "./deploy/private/b2:/etc/dpda:ro"
  b3:
    <<: *node
    labels: {dpda.node: b3}
    volumes:
    - "./deploy/private/b3:/etc/dpda:ro"
  b4:
    <<: *node
    labels: {dpda.node: b4}
    volumes:
    - "./deploy/private/b4:/etc/dpda:ro"
  b5:
    <<: *node
    labels: {dpda.node: b5}
    volumes:
    - "./deploy/private/b5:/etc/dpda:ro"
  b6:
    <<: *node
    labels: {dpda.node: b6}
    volumes:
    - "./deploy/private/b6:/etc/dpda:ro"
  b7:
    <<: *node
    labels: {dpda.node: b7}
    volumes:
    - "./deploy/private/b7:/etc/dpda:ro"
  b8:
    <<: *node
    labels: {dpda.node: b8}
    volumes:
    - "./deploy/private/b8:/etc/dpda:ro"
  d1:
    <<: *node
    labels: {dpda.node: d1}
    volumes:
    - "./deploy/private/d1:/etc/dpda:ro"
  d2:
    <<: *node
    labels: {dpda.node: d2}
    volumes:
    - "./deploy/private/d2:/etc/dpda:ro"
  d3:
    <<: *node
    labels: {dpda.node: d3}
    volumes:
    - "./deploy/private/d3:/etc/dpda:ro"
  d4:
    <<: *node
    labels: {dpda.node: d4}
    volumes:
    - "./deploy/private/d4:/etc/dpda:ro"
  d5:
    <<: *node
    labels: {dpda.node: d5}
    volumes:
    - "./deploy/private/d5:/etc/dpda:ro"
  d6:
    <<: *node
    labels: {dpda.node: d6}
    volumes:
    - "./deploy/private/d6:/etc/dpda:ro"
  d7:
    <<: *node
    labels: {dpda.node: d7}
    volumes:
    - "./deploy/private/d7:/etc/dpda:ro"
  d8:
    <<: *node
    labels: {dpda.node: d8}
    volumes:
    - "./deploy/private/d8:/etc/dpda:ro"
  s1:
    <<: *node
    labels: {dpda.node: s1}
    volumes:
    - "./deploy/private/s1:/etc/dpda:ro"
  s2:
    <<: *node
    labels: {dpda.node: s2}
    volumes:
    - "./deploy/private/s2:/etc/dpda:ro"
  s3:
    <<: *node
    labels: {dpda.node: s3}
    volumes:
    - "./deploy/private/s3:/etc/dpda:ro"
  s4:
    <<: *node
    labels: {dpda.node: s4}
    volumes:
    - "./deploy/private/s4:/etc/dpda:ro"
  s5:
    <<: *node
    labels: {dpda.node: s5}
    volumes:
    - "./deploy/private/s5:/etc/dpda:ro"
  s6:
    <<: *node
    labels: {dpda.node: s6}
    volumes:
    - "./deploy/private/s6:/etc/dpda:ro"
  s7:
    <<: *node
    labels: {dpda.node: s7}
    volumes:
    - "./deploy/private/s7:/etc/dpda:ro"
  s8:
    <<: *node
    labels: {dpda.node: s8}
    volumes:
    - "./deploy/private/s8:/etc/dpda:ro"
networks:
  control: {internal: true}
  page: {}
