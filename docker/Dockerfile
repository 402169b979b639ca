# Build from the repository's root: docker build -f docker/Dockerfile -t actorstack .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/ActorStack.Cli -c Release -o /app

FROM mcr.microsoft.com/dotnet/runtime-deps:10.0
# The bundled fonts have few scripts.
RUN apt-get update && apt-get install -y --no-install-recommends fonts-noto-core fonts-noto-cjk && rm -rf /var/lib/apt/lists/*
COPY --from=build /app /app
COPY hocon /etc/actorstack
# A new volume takes its owner from the folder that it is mounted on.
RUN mkdir /data /archive /secrets && chown "$APP_UID" /data /archive /secrets
USER $APP_UID
EXPOSE 8700 8710
ENTRYPOINT ["/app/actorstack"]
CMD ["serve", "--data", "/data", "--listen", "0.0.0.0:8700"]
