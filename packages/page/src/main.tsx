import { render } from "preact";
import { stayConnected, watchHealth } from "./node/connection.ts";
import { App } from "./shell/app.tsx";

render(<App />, document.body.appendChild(document.createElement("div")));
stayConnected();
watchHealth();
