// Command lines as users' scripts have them. Between them, they use every flag of the release.

const LINK = "--spacecraft any --line-code nrz-l --convolutional none --symbols hard";

/** Files that the calls read, besides those of the project. */
export const INPUTS = {
  "leap.list": "2272060800\t10\n3692217600\t37\n",
  "hk.csv": "Name,Type,Len\nmode,uint,8\nvolts,int,16\n",
  "hk.jsonl": '{"kind":"Housekeeping","status":{"mode":"SAFE"},"volts":28.5,"current":-0.5}\n',
  "prefixed.bin": Buffer.from("aabb0011c0000003205a0102aabb0011c0010003205b0103", "hex"),
  "fai-calibration.yaml": "{}\n",
};

/**
 * Each is a call, and the files that it writes. A name that ends in `/` is a folder, whose list of files is compared;
 * a file that starts with `?` need only be there. Standard output is compared unless the call starts with `?`.
 * One that starts with `!` has status 1, and any other 0.
 */
export const CALLS = [
  ["check eps.yaml every-feature.yaml --json"],
  ["check eps.yaml --format github"],
  ["generate eps.yaml --out made --copy-runtime", "?made/eps/index.ts", "?made/_runtime/index.ts"],
  ["generate eps.yaml --out made --copy-runtime --check"],
  ["!generate eps-c.yaml --out made --check"],
  ["!diff eps.yaml eps-c.yaml --json --sample eps.bin"],
  ["?diff eps.yaml eps-c.yaml --format markdown --allow wire,api,meaning"],
  ["diff eps.yaml --against HEAD --json"],
  ["docs eps.yaml --out reference", "?reference/eps/index.html", "?reference/eps/index.md"],
  ["decode every-feature.bin --dictionary every-feature.yaml --strict"],
  ["decode every-feature.bin -d every-feature.yaml --raw --jobs 2 -o raw.jsonl", "raw.jsonl"],
  ["decode every-feature.bin -d every-feature.yaml --leap-seconds leap.list --time-scale Cuc=utc"],
  ["decode eps.bin -d eps.yaml --format csv --packet Housekeeping --fields volts,status.mode --shard 1/3"],
  ["decode eps.bin -d eps.yaml --format parquet --out tables/", "tables/"],
  ["decode eps.bin -d eps.yaml --packet Battery --out battery.arrow", "?battery.arrow"],
  ["decode aqua.bin -d aqua --apid 402 --groups"],
  ["decode aqua.bin -d aqua --since 2025-01-01T00:00:02Z --until 2025-01-01T00:00:09Z --time-field time --fields time"],
  ["decode prefixed.bin -d eps.yaml --prefix 2"],
  ["decode eps.bin hk.csv -d eps.yaml --rejects rejects.bin", "rejects.bin"],
  ["!decode eps.bin hk.csv -d eps.yaml --strict"],
  [`decode aqua.cadu -d aqua --link x-band --randomized ${LINK} --fields apid,sequenceCount`],
  ["!decode aqua.cadu -d aqua --link x-band --no-randomized"],
  ["encode hk.jsonl --dictionary eps.yaml --leap-seconds leap.list --out hk.bin", "hk.bin"],
  ["encode raw.jsonl -d every-feature.yaml --raw -o again.bin", "again.bin"],
  ["inspect aqua.bin --dictionary aqua --groups --json --html aqua.html", "?aqua.html"],
  ["inspect prefixed.bin --prefix 2 --json"],
  [`inspect aqua.cadu -d aqua --link x-band --randomized ${LINK} --json`],
  ["?inspect aqua.cadu -d aqua --link x-band --no-randomized"],
  ["simulate --dictionary eps.yaml --packet Battery --count 9 --seed 5 --out battery.bin", "battery.bin"],
  [
    "simulate -d aqua --packet AmsrScience --count 4 --link s-band --no-randomized --virtual-channel 3 -o s.cadu",
    "s.cadu",
  ],
  [`simulate -d aqua --packet AmsrScience --link x-band --randomized ${LINK} --error-rate 1e-3 -o x.cadu`, "x.cadu"],
  [`frames aqua.cadu --dictionary aqua --link x-band --randomized ${LINK} --json --strict --out aqua.pds`, "aqua.pds"],
  ["frames s.cadu -d aqua --link s-band --no-randomized -o s.pds", "s.pds"],
  ["product fai epop.bin --out fai --ephemeris ephemeris.csv --mirror top-bottom --calibration fai-calibration.yaml"],
  ["product rri epop.bin -o rri --settings rri.yaml --leap-seconds leap.list --overwrite --strict", "rri/"],
  ...["gap", "gap-rinex", "irm", "sei"].map((name) => [`product ${name} epop.bin -o ${name}`, `${name}/`]),
  ["?product bbr-l0 earthcare-bbr.bin -o l0", "?l0"],
  [
    "import hk.csv --name hk --packet Hk --apid 17 --column Len=bits --prefix 2 --header ccsds --bit-numbering msb0 --count-from 0 --json --strict --out hk.yaml",
  ],
  ["decode prefixed.bin -d hk.yaml"],
  ["export eps.yaml --json --out eps.xml", "?eps.xml"],
  ["import eps.xml -o back.yaml"],
  ["decode eps.bin -d back.yaml"],
];
