// The modules that a framework loads by their place in the project, whoever else imports them.

import type { Module } from "../imports.ts";
import { globTest } from "../globs.ts";
import type { Manifest } from "../manifest.ts";
import type { Catalogue } from "./catalogue.ts";

const nextFiles =
  "page,layout,template,loading,error,global-error,not-found,forbidden,unauthorized,default,route," +
  "sitemap,robots,manifest,icon,apple-icon,opengraph-image,twitter-image";
const remix = ["app/routes/**", "app/{root,routes,entry.client,entry.server}.*"];
const nitro = ["{,server/}{api,routes,middleware,plugins,tasks,utils}/**"];

/** By the package that a project depends on. */
const conventions: Readonly<Record<string, readonly string[]>> = {
  next: [
    `{,src/}app/**/{${nextFiles}}.*`,
    "{,src/}pages/**",
    "{,src/}{middleware,proxy,instrumentation,mdx-components}.*",
  ],
  nuxt: [...nitro, "{,app/,src/}{composables,layouts,middleware,modules,pages,plugins,stores,utils}/**", "shared/**"],
  nitropack: nitro,
  "@sveltejs/kit": ["src/routes/**/+*", "src/params/*", "src/hooks{,.client,.server}.*"],
  astro: ["src/pages/**", "src/{middleware,actions}{.*,/index.*}"],
  "@remix-run/react": remix,
  "@react-router/dev": remix,
  "@solidjs/start": ["src/routes/**"],
  "@builder.io/qwik-city": ["src/routes/**/{index,layout,plugin}*"],
  "expo-router": ["{,src/}app/**"],
  gatsby: ["gatsby-*", "src/{api,pages,templates}/**"],
  "@vercel/node": ["api/**"],
  "@netlify/functions": ["netlify/{,edge-}functions/**"],
  "@oclif/core": ["{,src/}{commands,hooks}/**"],
  "@fastify/autoload": ["{,src/}{plugins,routes}/**"],
};

/** `manifests` are the package's own and then those above it, since a workspace may hold its packages' dependencies. */
export function routesOf(catalogue: Catalogue, folder: string, manifests: readonly Manifest[]): Module[] {
  const globs = Object.entries(conventions).flatMap(([framework, places]) =>
    manifests.some(({ dependencies }) => dependencies.has(framework)) ? places : [],
  );
  return catalogue.below(folder, globTest(globs));
}
