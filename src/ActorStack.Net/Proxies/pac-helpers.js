// The functions that a PAC file can call. The host defines __lookUp, __now, myIpAddress and isInNetEx.
(function (scope) {
  const days = ["SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT"];
  const months = ["JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"];
  const patterns = new Map();

  const isIPv4 = text => /^\d{1,3}(\.\d{1,3}){3}$/.test(text) && text.split(".").every(part => part < 256);
  const toNumber = address => String(address).split(".").reduce((sum, part) => (sum << 8) | (part & 255), 0);

  // A range whose end is before its start wraps around, as from Friday to Monday.
  const within = (from, now, to) => from <= to ? from <= now && now <= to : now >= from || now <= to;

  // Takes a closing "GMT" off the arguments, and gives the time in the zone that they ask for.
  function clock(args) {
    const now = new Date(__now());
    const get = args[args.length - 1] === "GMT" && args.pop() ? part => now["getUTC" + part]() : part => now["get" + part]();
    return {
      year: get("FullYear"), month: get("Month"), day: get("Date"), weekday: get("Day"),
      time: [get("Hours"), get("Minutes"), get("Seconds")],
    };
  }

  scope.alert = () => {};
  scope.isPlainHostName = host => !/[.:]/.test(host);
  scope.dnsDomainIs = (host, domain) => String(host).toLowerCase().endsWith(String(domain).toLowerCase());
  scope.localHostOrDomainIs = (host, full) => host === full || String(full).startsWith(host + ".");
  scope.dnsDomainLevels = host => String(host).split(".").length - 1;
  scope.dnsResolveEx = host => __lookUp(host);
  scope.dnsResolve = host => __lookUp(host).split(";").find(isIPv4) ?? null;
  scope.isResolvable = host => dnsResolve(host) !== null;
  scope.isResolvableEx = host => __lookUp(host) !== "";
  scope.myIpAddressEx = () => myIpAddress();
  scope.convert_addr = toNumber;

  scope.isInNet = (host, network, mask) => {
    const address = isIPv4(network) && isIPv4(mask) ? dnsResolve(host) : null;
    return address !== null && ((toNumber(address) ^ toNumber(network)) & toNumber(mask)) === 0;
  };

  // Browsers leave the rest of the pattern to the regular expression, and scripts rely on (a|b) and [0-9].
  scope.shExpMatch = (text, pattern) => {
    if (!patterns.has(pattern)) {
      if (patterns.size > 10000) patterns.clear();
      patterns.set(pattern, new RegExp("^" + String(pattern).replace(/[.*?]/g, c => ({ ".": "\\.", "*": ".*", "?": "." })[c]) + "$"));
    }
    return patterns.get(pattern).test(text);
  };

  scope.weekdayRange = (...args) => {
    const now = clock(args);
    const [from, to = from] = args.map(day => days.indexOf(day));
    return from >= 0 && to >= 0 && within(from, now.weekday, to);
  };

  scope.timeRange = (...args) => {
    const now = clock(args);
    const [from, to] = args.length === 1 ? [args, args] : [args.slice(0, args.length / 2), args.slice(args.length / 2)];
    const rank = parts => parts.slice(0, from.length).reduce((sum, part) => sum * 60 + Number(part), 0);
    return args.length > 0 && within(rank(from), rank(now.time), rank(to));
  };

  // Each end names any of a day, a month and a year, and today is compared in just those.
  scope.dateRange = (...args) => {
    const now = clock(args);
    const [from, to] = args.length === 1 ? [args, args] : [args.slice(0, args.length / 2), args.slice(args.length / 2)];
    const kind = part => months.includes(part) ? "month" : part > 31 ? "year" : "day";
    const weight = { day: 1, month: 32, year: 512 };
    const rank = parts => parts.reduce((sum, part) => sum + weight[kind(part)] * (kind(part) === "month" ? months.indexOf(part) : part), 0);
    const today = from.reduce((sum, part) => sum + weight[kind(part)] * now[kind(part)], 0);
    return args.length > 0 && within(rank(from), today, rank(to));
  };
})(globalThis);
