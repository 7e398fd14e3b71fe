// The pool would load an ES module with `require`, and Node 20 aborts the whole process if a thread
// is ended in the middle of that. A dynamic import can be interrupted.
module.exports = import("./worker.js").then((worker) => worker.default);
