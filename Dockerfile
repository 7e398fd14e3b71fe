ARG NODE_IMAGE=node:26-slim

FROM ${NODE_IMAGE} AS build
WORKDIR /src
COPY . .
RUN mkdir /packed && npm pack --pack-destination /packed
# The native libraries come prebuilt, so none of them has to run a script.
RUN npm install --global --prefix /opt/hl-replica --ignore-scripts /packed/hl-replica-*.tgz

FROM ${NODE_IMAGE}
COPY --from=build /opt/hl-replica /opt/hl-replica
ENV PATH=/opt/hl-replica/bin:$PATH
# A new volume takes its owner from this folder.
RUN install --directory --owner node --group node /data
# The image's user `node`. Kubernetes can tell only from a number that it is not root.
USER 1000:1000
WORKDIR /data
VOLUME /data
EXPOSE 3001 4001
HEALTHCHECK --interval=10s --timeout=10s --start-period=5m \
  CMD ["node", "-e", "fetch('http://127.0.0.1:3001/health').then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["hl-replica"]
CMD ["devnet", "--host", "0.0.0.0", "--data-dir", "/data/devnet"]
