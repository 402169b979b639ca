# Three nodes and PostgreSQL. Every compose command needs the variable:
#   export POSTGRES_PASSWORD=...
#   docker compose -f docker/compose.yaml up --build
#   docker compose -f docker/compose.yaml exec node1 cat /secrets/token
name: actorstack

# Each service gets an image name of its own, since builds that run side by side cannot share one. They share its layers.
x-image: &image
  build: { context: .., dockerfile: docker/Dockerfile }

x-node: &node
  <<: *image
  # A node that the cluster has downed exits, and must come back as a new one.
  restart: unless-stopped
  # Requests under way get 30 s, and then the hand-over and the last commits take up to a minute.
  stop_grace_period: 2m
  command: [serve, --config, /etc/actorstack/cluster.conf, --data, /data, --listen, "0.0.0.0:8700"]
  volumes: ["/data", "archive:/archive", "secrets:/secrets:ro"]
  depends_on:
    postgres: { condition: service_healthy }
    secrets: { condition: service_completed_successfully }

x-settings: &settings
  ACTORSTACK_SERVER_STORE: postgres://actorstack@postgres/actorstack
  ACTORSTACK_SERVER_ARCHIVE: /archive
  ACTORSTACK_SERVER_CLUSTER_SECRETS: /secrets
  ACTORSTACK_SERVER_CLUSTER_BIND: 0.0.0.0:8710
  ACTORSTACK_SERVER_CLUSTER_JOIN: node1:8710,node2:8710,node3:8710
  PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    environment: { POSTGRES_USER: actorstack, POSTGRES_PASSWORD: "${POSTGRES_PASSWORD}" }
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck: { test: [CMD, pg_isready, -h, 127.0.0.1, -U, actorstack], interval: 2s, retries: 30 }

  secrets:
    <<: *image
    entrypoint: [sh, -c, "test -f /secrets/token || /app/actorstack cluster init --out /secrets"]
    volumes: ["secrets:/secrets"]

  node1:
    <<: *node
    environment: { <<: *settings, ACTORSTACK_SERVER_CLUSTER_ADDRESS: "node1:8710" }
    ports: ["127.0.0.1:8700:8700"]

  node2:
    <<: *node
    environment: { <<: *settings, ACTORSTACK_SERVER_CLUSTER_ADDRESS: "node2:8710" }

  node3:
    <<: *node
    environment: { <<: *settings, ACTORSTACK_SERVER_CLUSTER_ADDRESS: "node3:8710" }

volumes: { postgres: {}, archive: {}, secrets: {} }
