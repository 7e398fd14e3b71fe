// Not loaded with `require`, in the middle of which Node 20 cannot end a thread.
module.exports = import("./worker.js").then((worker) => worker.default);
