import { Cohort } from '../cohort'
import { CliquetTerms, CohortTerms, EndowmentTerms, FullCliquetTerms, TerminalBonusTerms } from '../layout'
import { Setting } from '../setting'
import { Cliquet } from './cliquet'
import { Endowment } from './endowment'
import { FullCliquet } from './full-cliquet'
import { TerminalBonus } from './terminal-bonus'

export function newCohort(setting: Setting, terms: CohortTerms): Cohort {
  if (terms.cliquet) return new Cliquet(setting, terms, changetype<CliquetTerms>(terms.cliquet))
  if (terms.fullCliquet) return new FullCliquet(setting, terms, changetype<FullCliquetTerms>(terms.fullCliquet))
  if (terms.endowment) return new Endowment(setting, terms, changetype<EndowmentTerms>(terms.endowment))
  return new TerminalBonus(setting, terms, changetype<TerminalBonusTerms>(terms.terminalBonus))
}
